"""Alignments against gold ones, as in Table 3 of Blodgett and Schneider (2021)."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from amrbatch.amr.align.layers import DUPLICATE, SUBGRAPH, Alignment, Layers, outer_edges, reentrant_edges
from amrbatch.amr.graph import Graph


class Measure(NamedTuple):
    precision: float
    recall: float
    f1: float


class Row(NamedTuple):
    exact: Measure
    partial: Measure
    spans: Measure
    coverage: float  # the share of the nodes, outer edges or reentrant edges that the system aligned
    gold: int  # alignments


def _nodes(graph: Graph, layers: Layers) -> tuple[set[int], set[int]]:
    return {node for each in layers.subgraphs for node in each.nodes}, set(range(len(graph.nodes)))


def _outer(graph: Graph, layers: Layers) -> tuple[set[int], set[int]]:
    wanted = set(outer_edges(graph, layers.subgraphs))
    return {edge for each in layers.relations for edge in each.edges}, wanted


def _reentrant(graph: Graph, layers: Layers) -> tuple[set[int], set[int]]:
    wanted = {edge for edges in reentrant_edges(graph).values() for edge in edges}
    return {edge for each in layers.reentrancies for edge in each.edges}, wanted


class _Kind(NamedTuple):
    alignments: Callable[[Layers], Sequence[Alignment]]
    covered: Callable[[Graph, Layers], tuple[set[int], set[int]]]  # what is aligned, and what should be


_KINDS = {
    "subgraphs": _Kind(lambda layers: [a for a in layers.subgraphs if a.kind == SUBGRAPH], _nodes),
    "duplicates": _Kind(lambda layers: [a for a in layers.subgraphs if a.kind == DUPLICATE], _nodes),
    "relations": _Kind(lambda layers: layers.relations, _outer),
    "reentrancies": _Kind(lambda layers: layers.reentrancies, _reentrant),
    "unlabelled reentrancies": _Kind(
        lambda layers: [a._replace(kind="") for a in layers.reentrancies], _reentrant
    ),
}


@dataclass
class _Tally:
    credit: float = 0.0
    system: int = 0
    gold: int = 0

    def add(self, credit: float, system: Collection[object], gold: Collection[object]) -> None:
        self.credit += credit
        self.system += len(system)
        self.gold += len(gold)

    def measure(self) -> Measure:
        credit, system, gold = self.credit, self.system, self.gold
        return Measure(credit / max(system, 1), credit / max(gold, 1), 2 * credit / max(system + gold, 1))


def score_alignments(sentences: Iterable[tuple[Graph, Layers, Layers]]) -> dict[str, Row]:
    """From each graph with the system's alignments and the gold ones."""
    sentences = list(sentences)
    return {name: _row(kind, sentences) for name, kind in _KINDS.items()}


def _row(kind: _Kind, sentences: Sequence[tuple[Graph, Layers, Layers]]) -> Row:
    exact, partial, spans, coverage = _Tally(), _Tally(), _Tally(), _Tally()
    for graph, *sides in sentences:
        system, gold = (kind.alignments(layers) for layers in sides)
        exact.add((Counter(map(_identity, system)) & Counter(map(_identity, gold))).total(), system, gold)
        partial.add(_partial_credit(system, gold), system, gold)
        ours, theirs = ({alignment.tokens for alignment in side} for side in (system, gold))
        spans.add(len(ours & theirs), ours, theirs)
        aligned, wanted = kind.covered(graph, sides[0])
        coverage.add(len(aligned & wanted), wanted, wanted)
    covered = coverage.measure().recall if coverage.gold else 1.0
    return Row(exact.measure(), partial.measure(), spans.measure(), covered, exact.gold)


def _identity(alignment: Alignment) -> tuple[str, frozenset[int], frozenset[int]]:
    return alignment.kind, frozenset(alignment.tokens), frozenset(alignment.nodes or alignment.edges)


def _partial_credit(system: Sequence[Alignment], gold: Sequence[Alignment]) -> float:
    """The product of Jaccard indices, for tokens and for nodes or edges. Each alignment has one partner."""
    pairs = [
        (len(tokens & others) / len(tokens | others) * len(parts & theirs) / len(parts | theirs), i, j)
        for i, (kind, tokens, parts) in enumerate(map(_identity, system))
        for j, (their_kind, others, theirs) in enumerate(map(_identity, gold))
        if kind == their_kind
    ]
    credit, paired, partnered = 0.0, set(), set()
    for share, i, j in sorted(pairs, reverse=True):
        if i not in paired and j not in partnered:
            credit += share
            paired.add(i)
            partnered.add(j)
    return credit
