"""The scores of the SDP tasks. A top counts as an arc, and senses are scored apart."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.sdp.graphs import SemanticGraph

Counts = tuple[int, int, int]  # right, predicted and gold


class Agreement(NamedTuple):
    """Of one sentence."""

    labelled: Counts
    unlabelled: Counts
    senses: Counts


def agreement(system: SemanticGraph, gold: SemanticGraph) -> Agreement:
    ends = [[arc[:2] for arc in graph.arcs] for graph in (system, gold)]
    return Agreement(_counts(system.arcs, gold.arcs), _counts(*ends), _counts(system.senses, gold.senses))


def _counts(system: Iterable[object], gold: Iterable[object]) -> Counts:
    predicted, wanted = set(system), set(gold)
    return len(predicted & wanted), len(predicted), len(wanted)


def summarise(agreements: Iterable[Agreement]) -> dict[str, dict[str, float]]:
    """Precision, recall, F and the share of exact matches, for each field of `Agreement`."""
    listed = list(agreements)
    summary = {}
    for place, kind in enumerate(Agreement._fields):
        counts = [each[place] for each in listed]
        right, predicted, gold = (sum(each[column] for each in counts) for column in range(3))
        summary[kind] = {
            "precision": right / max(predicted, 1),
            "recall": right / max(gold, 1),
            "f1": 2 * right / max(predicted + gold, 1),
            "exact_match": sum(min(each) == max(each) for each in counts) / max(len(counts), 1),
            "system": predicted,
            "gold": gold,
        }
    return summary


def compare(system: Iterable[SemanticGraph], gold: Iterable[SemanticGraph], name: str) -> list[Agreement]:
    """Pair the sentences by position. `name` is that of the system's file."""
    agreements = []
    for number, (first, second) in enumerate(zip_longest(system, gold), 1):
        if first is None or second is None:
            more = "fewer" if first is None else "more"
            raise InputError(f"this has {more} sentences than the gold file; give both the same ones", name)
        if difference := _first_difference(first, second):
            problem = f"in sentence {number} (gold's id {second.id[:80]}), {difference}"
            raise InputError(f"{problem}; parse the gold file itself, so that its tokens are kept", name)
        agreements.append(agreement(first, second))
    return agreements


def _first_difference(system: SemanticGraph, gold: SemanticGraph) -> str | None:
    forms = ([token.text for token in graph.sentence.tokens] for graph in (system, gold))
    for number, pair in enumerate(zip_longest(*forms), 1):
        if pair[0] != pair[1]:
            ours, theirs = ("missing" if form is None else repr(form[:40]) for form in pair)
            return f"token {number} is {ours} here and {theirs} in gold"
    return None
