"""A tree on its way to being a graph. An edit that would spoil it is refused.

>>> from amrbatch.amr.notation import from_penman
>>> draft = Draft(from_penman("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02))"))
>>> draft.link(2, "ARG0", 1), draft.link(2, "ARG1", 1), draft.link(2, "ARG1", 0)
(True, False, False)
"""

from amrbatch.amr.graph import Edge, Graph, invert, is_inverse


class Draft:
    """Nodes keep their numbers in the tree. That of a merged mention stands for what it was merged into."""

    def __init__(self, tree: Graph) -> None:
        self._nodes = tree.nodes
        self._edges = list(tree.edges)
        self._merged: dict[int, int] = {}
        self._gone: set[int] = set()

    def copy(self) -> "Draft":
        other = Draft(Graph(self._nodes, tuple(self._edges)))
        other._merged, other._gone = dict(self._merged), set(self._gone)
        return other

    def referent(self, node: int) -> int:
        while node in self._merged:
            node = self._merged[node]
        return node

    def link(self, source: int, role: str, target: int, *, is_reflexive: bool = False) -> bool:
        """Add an edge in a role that the source lacks. Only a reflexive joins two nodes a second time."""
        source, target = self.referent(source), self.referent(target)
        inverse = invert(role)
        for start, said, end in self._edges:
            if start == source:
                if said == role or (end == target and not is_reflexive):
                    return False
            elif end == source and (said == inverse or start == target):
                return False
        edge = Edge(source, role, target)
        if self._closes_cycle(edge):
            return False
        self._edges.append(edge)
        return True

    def merge(self, mention: int, target: int) -> bool:
        """Turn the edges into `mention` to `target`. What is below the mention, such as its name, goes."""
        target = self.referent(target)
        lost = [mention]
        for node in lost:
            lost += [end for start, _, end in self._edges if start == node]
        if target in lost or mention in self._gone or target in self._gone:
            return False
        turned = [Edge(start, role, target) for start, role, end in self._edges if end == mention]
        if any(self._closes_cycle(edge) or self._is_said_backwards(edge) for edge in turned):
            return False
        kept = (edge for edge in self._edges if edge.source not in lost)
        edges = (Edge(edge.source, edge.role, target) if edge.target == mention else edge for edge in kept)
        self._edges = list(dict.fromkeys(edges))
        self._merged[mention] = target
        self._gone.update(lost)
        return True

    def finish(self) -> tuple[Graph, list[int]]:
        """The graph, and for each of its nodes the number that it had in the tree."""
        kept = [node for node in range(len(self._nodes)) if node not in self._gone]
        if not self._gone:
            return Graph(self._nodes, tuple(self._edges)), kept
        moved = {old: new for new, old in enumerate(kept)}
        edges = [Edge(moved[source], role, moved[target]) for source, role, target in self._edges]
        return Graph(tuple([self._nodes[node] for node in kept]), tuple(edges)), kept

    def _is_said_backwards(self, edge: Edge) -> bool:
        return Edge(edge.target, invert(edge.role), edge.source) in self._edges

    def _closes_cycle(self, edge: Edge) -> bool:
        """With inverse roles turned round: a cycle that is only in the writing is common in AMR."""
        head, tail = (edge.target, edge.source) if is_inverse(edge.role) else (edge.source, edge.target)
        reached = [tail]
        for node in reached:
            for source, role, target in self._edges:
                if node == source or node == target:  # noqa: SIM109 - twice as fast as a tuple
                    start, end = (target, source) if is_inverse(role) else (source, target)
                    if start == node and end not in reached:
                        reached.append(end)
        return head in reached
