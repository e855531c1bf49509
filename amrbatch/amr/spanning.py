"""Which nodes are connected so far, for Kruskal's algorithm."""


class Components:
    """
    >>> components = Components()
    >>> components.join(0, 1), components.join(1, 2), components.join(2, 0)
    (True, True, False)
    """

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def _root(self, node: int) -> int:
        while (parent := self._parents.get(node, node)) != node:
            self._parents[node] = self._parents.get(parent, parent)
            node = parent
        return node

    def join(self, first: int, second: int) -> bool:
        """Whether they were apart."""
        first, second = self._root(first), self._root(second)
        self._parents[first] = second
        return first != second
