"""An AMR as numbered nodes and the edges between them."""

from typing import NamedTuple


class Node(NamedTuple):
    """A concept with its variable, or one occurrence of a constant."""

    label: str  # as written: a string constant keeps its quotes
    variable: str | None  # None for a constant


class Edge(NamedTuple):
    """An edge in the direction in which it is written, so its role may be an inverse such as `ARG0-of`."""

    source: int
    role: str  # without the colon
    target: int


class Graph(NamedTuple):
    """A connected graph in which every node can be reached from node 0, the top, along the edges."""

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
