"""The subgraphs of a sentence while they are being built."""

from amrbatch.amr.align.leamr.scene import NOWHERE, Scene

_NEAR = 2  # steps in the tree


class Groups:
    """A group is the list of a subgraph's nodes. It is connected, or else it is two leaves of one parent."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.span_of = [NOWHERE] * len(scene.labels)
        self.group_of: dict[int, list[int]] = {}
        self.on_span: list[list[list[int]]] = [[] for _ in scene.spans]  # any after the first is a duplicate
        self.options: dict[int, dict[int, float]] = {}
        """For a node, the spans that rules found for it, each with how sure its rule is."""
        self._units = {unit.nodes[0]: unit.nodes for unit in scene.units}
        self._followers = {node for unit in scene.units for node in unit.nodes[1:]}
        self._parent_of_twins: dict[int, int] = {}

    def is_free(self, node: int) -> bool:
        return self.span_of[node] == NOWHERE and node not in self._followers

    def free_nodes(self) -> list[int]:
        """Of a unit, only the highest node, which brings the others along."""
        return [node for node in range(len(self.span_of)) if self.is_free(node)]

    def free_spans(self) -> list[int]:
        return [span for span, groups in enumerate(self.on_span) if not groups]

    def has_free_option(self, node: int) -> bool:
        return any(not self.on_span[span] for span in self.options.get(node, ()))

    def is_near(self, node: int, span: int) -> bool:
        """Whether the span is close in the dependency tree to that of one of the node's neighbours."""
        places = [self.span_of[other] for other in self.scene.neighbours(node)]
        return any(place != NOWHERE and self.scene.steps(span, place) <= _NEAR for place in places)

    def unit(self, node: int) -> list[int]:
        return self._units.get(node) or [node]

    def start(self, node: int, span: int) -> None:
        self.on_span[span].append([])
        self._add(node, self.on_span[span][-1], span)

    def may_join(self, node: int, beside: int) -> bool:
        """Whether the group of `beside`, a neighbour, is connected once it has the node."""
        return self.span_of[beside] != NOWHERE and self._parent_of_twins.get(beside, node) == node

    def join(self, node: int, beside: int) -> None:
        for member in self.group_of[beside]:
            self._parent_of_twins.pop(member, None)
        self._add(node, self.group_of[beside], self.span_of[beside])

    def join_twin(self, node: int, twin: int, parent: int) -> None:
        """The exception of the paper's first footnote, as in "never"."""
        self.join(node, twin)
        self._parent_of_twins |= {node: parent, twin: parent}

    def _add(self, node: int, group: list[int], span: int) -> None:
        for member in self.unit(node):
            group.append(member)
            self.group_of[member] = group
            self.span_of[member] = span
