"""Smatch (Cai and Knight, 2013): the triples that two graphs share under the best pairing of their nodes.

>>> from amrbatch.amr.notation import from_penman
>>> gold = from_penman("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))")
>>> score_pair(from_penman("(w / want-01 :ARG0 (g / girl))"), gold)
Score(matches=3, system=4, gold=7)
"""

from collections.abc import Iterable
from typing import NamedTuple

from amrbatch.amr.graph import Graph
from amrbatch.amr.matching import count_matches
from amrbatch.amr.triples import triples
from amrbatch.errors import InputError

MAX_NODE_PAIRS = 5000 * 5000  # the search keeps five bytes for each


class Score(NamedTuple):
    """Counts of triples: those that match, and all those on each side."""

    matches: int
    system: int
    gold: int

    @property
    def precision(self) -> float:
        return self.matches / self.system if self.system else 0.0

    @property
    def recall(self) -> float:
        return self.matches / self.gold if self.gold else 0.0

    @property
    def f1(self) -> float:
        return 2 * self.matches / (self.system + self.gold) if self.matches else 0.0


def score_pair(system: Graph, gold: Graph, *, wiki: bool = False) -> Score:
    """Score one graph against another. The same pair always gets the same score."""
    system_triples, gold_triples = triples(system, wiki=wiki), triples(gold, wiki=wiki)
    if system_triples == gold_triples:
        return Score(len(gold_triples), len(gold_triples), len(gold_triples))
    if len(system.nodes) * len(gold.nodes) > MAX_NODE_PAIRS:
        sizes = f"{len(system.nodes):,} and {len(gold.nodes):,}"
        raise InputError(f"graphs of {sizes} nodes are too large to match; split them into smaller graphs")
    return Score(count_matches(system_triples, gold_triples), len(system_triples), len(gold_triples))


def score_corpus(systems: Iterable[Graph], golds: Iterable[Graph], *, wiki: bool = False) -> Score:
    """Score graphs in pairs and add up the counts. Unequal numbers of graphs are a `ValueError`."""
    return total(score_pair(system, gold, wiki=wiki) for system, gold in zip(systems, golds, strict=True))


def total(scores: Iterable[Score]) -> Score:
    """Add up counts, so that each triple weighs the same whatever the size of its graph."""
    matches = system = gold = 0
    for score in scores:
        matches += score.matches
        system += score.system
        gold += score.gold
    return Score(matches, system, gold)
