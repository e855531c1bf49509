"""Alignments in the four layers of Blodgett and Schneider (2021, section 3)."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from amrbatch.amr.graph import Graph

SUBGRAPH, DUPLICATE, RELATION, REENTRANCY = "subgraph", "dupl-subgraph", "relation", "reentrancy:"


class Alignment(NamedTuple):
    kind: str  # one of the names above; REENTRANCY is followed by its type
    tokens: tuple[int, ...]
    nodes: tuple[int, ...] = ()
    edges: tuple[int, ...] = ()  # as indices into the graph's


class Layers(NamedTuple):
    subgraphs: Sequence[Alignment] = ()  # with the duplicates
    relations: Sequence[Alignment] = ()
    reentrancies: Sequence[Alignment] = ()

    @classmethod
    def unpack(cls, packed: Iterable[Iterable[Any]]) -> "Layers":
        return cls(*([Alignment(kind, *map(tuple, parts)) for kind, *parts in layer] for layer in packed))


def subgraph_layer(graph: Graph, groups: Iterable[tuple[Iterable[int], Iterable[int]]]) -> list[Alignment]:
    """From (tokens, nodes). Of several groups on the same tokens, all but the first are duplicates."""
    ordered = sorted((tuple(tokens), tuple(sorted(nodes))) for tokens, nodes in groups)
    place_of = {node: place for place, (_, nodes) in enumerate(ordered) for node in nodes}
    inside: list[list[int]] = [[] for _ in ordered]
    for index, (source, _, target) in enumerate(graph.edges):
        if source in place_of and place_of[source] == place_of.get(target):
            inside[place_of[source]].append(index)
    return [
        Alignment(
            DUPLICATE if place and ordered[place - 1][0] == tokens else SUBGRAPH, tokens, nodes, tuple(edges)
        )
        for place, ((tokens, nodes), edges) in enumerate(zip(ordered, inside, strict=True))
    ]


def outer_edges(graph: Graph, subgraphs: Iterable[Alignment]) -> list[int]:
    """The edges that are inside no subgraph."""
    inner = {edge for alignment in subgraphs for edge in alignment.edges}
    return [edge for edge in range(len(graph.edges)) if edge not in inner]


def reentrant_edges(graph: Graph) -> dict[int, list[int]]:
    """The edges into each node that has several, as they are written."""
    incoming: dict[int, list[int]] = {}
    for index, edge in enumerate(graph.edges):
        incoming.setdefault(edge.target, []).append(index)
    return {node: edges for node, edges in incoming.items() if len(edges) > 1}
