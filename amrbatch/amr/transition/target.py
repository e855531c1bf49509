"""The tree that the expert aims for.

The transitions build trees, so of the edges into a reentrant node only one can be had. Any spanning tree
scores the same, since an edge can be written with an inverse role. The one chosen here is nearest to the
dependency tree, and so takes the fewest moves.
"""

from collections.abc import Sequence
from typing import NamedTuple

from amrbatch.amr.align.fragments import UNALIGNED
from amrbatch.amr.distances import tree_distance
from amrbatch.amr.graph import Edge, Graph, turned
from amrbatch.amr.numbering import NUMBERED, unnumbered_edges
from amrbatch.amr.spanning import Components
from amrbatch.amr.word import Word

NO_PARENT = -1


class Target(NamedTuple):
    """For each node of the graph: its parent, the role of the edge from there, and its word."""

    parents: list[int]
    roles: list[str]
    words: list[int]


def choose_target(graph: Graph, words: Sequence[Word], word_of: list[int]) -> Target:
    edges = unnumbered_edges(graph)
    places = _places(edges, word_of)
    defined = {0}

    def length(edge: Edge) -> float:
        is_reentrant = edge.target in defined
        defined.add(edge.target)
        source, target = places[edge.source], places[edge.target]
        if edge.role in NUMBERED or UNALIGNED in (source, target):
            return is_reentrant * len(words)
        is_implicit = word_of[edge.source] == UNALIGNED and is_reentrant
        return tree_distance(words, source, target) + is_reentrant / 2 + 2 * is_implicit

    lengths = [length(edge) for edge in edges]
    # Kruskal's algorithm.
    components = Components()
    adjacent: list[list[Edge]] = [[] for _ in graph.nodes]
    for _, edge in sorted(zip(lengths, edges, strict=True)):
        if components.join(edge.source, edge.target):
            adjacent[edge.source].append(edge)
            adjacent[edge.target].append(turned(edge))

    parents, roles = [NO_PARENT] * len(graph.nodes), [""] * len(graph.nodes)
    reached = [0]
    for node in reached:
        for _, role, other in adjacent[node]:
            if other != parents[node]:
                parents[other], roles[other] = node, role
                reached.append(other)
    return Target(parents, roles, word_of)


def _places(edges: Sequence[Edge], word_of: list[int]) -> list[int]:
    """A node's own word, or else that of the first node that is defined below it."""
    parent_of: dict[int, int] = {}
    for source, _, target in edges:
        if source < target:
            parent_of.setdefault(target, source)
    places = list(word_of)
    for node in sorted(parent_of, reverse=True):
        if word_of[parent_of[node]] == UNALIGNED and places[node] != UNALIGNED:
            places[parent_of[node]] = places[node]
    return places
