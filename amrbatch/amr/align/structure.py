"""A graph as aligners look at it: labels without senses, and each node's edges."""

from amrbatch.amr.graph import Graph
from amrbatch.amr.labels import plain, without_sense

_WORDLESS = ("multi-sentence", "imperative", "expressive")


class Structure:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.concepts = [plain(label) for label, _ in graph.nodes]
        self.labels = [
            without_sense(concept) if variable else concept
            for concept, (_, variable) in zip(self.concepts, graph.nodes, strict=True)
        ]
        self.children: list[list[tuple[str, int]]] = [[] for _ in graph.nodes]
        self.parents: list[list[tuple[str, int]]] = [[] for _ in graph.nodes]
        for source, role, target in graph.edges:
            self.children[source].append((role, target))
            self.parents[target].append((role, source))

    def neighbours(self, node: int) -> list[int]:
        return [other for _, other in self.parents[node] + self.children[node]]

    def child(self, node: int, role: str) -> int | None:
        return next((child for other, child in self.children[node] if other == role), None)

    def is_constant(self, node: int) -> bool:
        return self.graph.nodes[node].variable is None

    def is_frame(self, node: int) -> bool:
        return self.labels[node] != self.concepts[node]

    def is_notational(self, node: int) -> bool:
        """Whether AMR's conventions call for the node, and its spelling says nothing of its word."""
        concept = self.concepts[node]
        if concept.endswith(("-entity", "-quantity", "-91")) or concept in _WORDLESS:
            return True
        return bool(self.name_parts(node))

    def name_parts(self, node: int) -> list[int]:
        """The strings of a `name`, in order. Any other node has none."""
        if self.labels[node] != "name":
            return []
        parts = [(len(role), role, part) for role, part in self.children[node] if role.startswith("op")]
        return [part for _, _, part in sorted(parts) if self.is_constant(part)]

    def unshared_below(self, node: int, barred: int) -> list[int]:
        """The node, and those of its descendants that have one parent, without passing through `barred`."""
        found, seen = [node], {node, barred}
        for above in found:  # which grows as it is read
            for _, child in self.children[above]:
                if child not in seen:
                    seen.add(child)
                    found.append(child)
        return [each for each in found if each == node or len(self.parents[each]) == 1]
