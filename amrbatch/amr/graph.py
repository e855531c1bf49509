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


_NOT_INVERSES = frozenset({"consist-of", "prep-on-behalf-of", "prep-out-of"})
_OPPOSITES = {"mod": "domain", "domain": "mod"}


def is_inverse(role: str) -> bool:
    """Whether a role is written against its direction.

    >>> is_inverse("ARG0-of"), is_inverse("consist-of"), is_inverse("consist-of-of")
    (True, False, True)
    """
    return role.endswith("-of") and role not in _NOT_INVERSES


def invert(role: str) -> str:
    """The role that says the same from the other end of the edge.

    >>> invert("ARG0"), invert("ARG0-of"), invert("consist-of")
    ('ARG0-of', 'ARG0', 'consist-of-of')
    """
    return role.removesuffix("-of") if is_inverse(role) else f"{role}-of"


def turned(edge: Edge) -> Edge:
    """The same relation, written from its other end.

    >>> turned(Edge(0, "ARG0", 1)), turned(Edge(0, "mod", 1))
    (Edge(source=1, role='ARG0-of', target=0), Edge(source=1, role='domain', target=0))
    """
    source, role, target = edge
    return Edge(target, _OPPOSITES.get(role) or invert(role), source)


def directed(edge: Edge) -> Edge:
    """The same relation without an inverse role.

    >>> directed(Edge(0, "ARG0-of", 1)), directed(Edge(0, "mod", 1))
    (Edge(source=1, role='ARG0', target=0), Edge(source=0, role='mod', target=1))
    """
    return turned(edge) if is_inverse(edge.role) else edge


def wiki_links(graph: Graph) -> set[int]:
    """The constants that `:wiki` leads to."""
    return {target for _, role, target in graph.edges if role == "wiki" and not graph.nodes[target].variable}


def without_wiki(graph: Graph) -> Graph:
    """The graph without its `:wiki` links. The other nodes and edges keep their order.

    >>> city = Graph((Node("city", "c"), Node('"Oslo"', None)), (Edge(0, "wiki", 1),))
    >>> without_wiki(city)
    Graph(nodes=(Node(label='city', variable='c'),), edges=())
    """
    links = wiki_links(graph)
    if not links:
        return graph
    kept = [index for index in range(len(graph.nodes)) if index not in links]
    moved = {old: new for new, old in enumerate(kept)}
    edges = (
        Edge(moved[source], role, moved[target]) for source, role, target in graph.edges if target in moved
    )
    return Graph(tuple(graph.nodes[index] for index in kept), tuple(edges))
