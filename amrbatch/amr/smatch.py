"""Smatch (Cai and Knight, 2013): the triples that two graphs share under the best pairing of their nodes.

>>> from amrbatch.amr.notation import from_penman
>>> gold = from_penman("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))")
>>> score_pair(from_penman("(w / want-01 :ARG0 (g / girl))"), gold)
Score(matches=3, system=4, gold=7)
"""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from amrbatch.amr.graph import Graph
from amrbatch.amr.matching import count_matches
from amrbatch.amr.triples import Triple, triples
from amrbatch.errors import InputError

MAX_NODE_PAIRS = 5000 * 5000  # the search keeps five bytes for each
_SOURCE = itemgetter(1)


class Score(NamedTuple):
    """Counts of triples: those that match, and all those on each side.

    >>> score = Score(matches=3, system=4, gold=6)
    >>> score.precision, score.recall, score.f1
    (0.75, 0.5, 0.6)
    """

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
    return score_triples(triples(system, wiki=wiki), triples(gold, wiki=wiki))


def score_triples(system: Sequence[Triple], gold: Sequence[Triple]) -> Score:
    """Each side has a triple about each of its nodes alone, such as its concept."""
    if system == gold or not system or not gold:
        return Score(min(len(system), len(gold)), len(system), len(gold))
    ours, theirs = (1 + max(map(_SOURCE, side)) for side in (system, gold))
    if ours * theirs > MAX_NODE_PAIRS:
        sizes = f"{ours:,} and {theirs:,}"
        raise InputError(f"graphs of {sizes} nodes are too large to match; split them into smaller graphs")
    return Score(count_matches(system, gold), len(system), len(gold))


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
