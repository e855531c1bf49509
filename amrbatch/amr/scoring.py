"""Score one corpus against another, pairing their graphs by position."""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from amrbatch.amr.corpus import Entry, MalformedGraphError, iter_outcomes, no_graphs, warn_of_skipped
from amrbatch.amr.smatch import Score, score_pair, total
from amrbatch.errors import InputError
from amrbatch.text.decoding import source_name


class Comparison(NamedTuple):
    scores: list[Score]  # one for each pair that was scored
    skipped: int  # pairs that were left out because a graph was malformed

    @property
    def score(self) -> Score:
        return total(self.scores)


def score_files(
    system: Path | str, gold: Path | str, *, wiki: bool = False, skip_invalid: bool = False
) -> Comparison:
    """Score two files, or folders of files, with the same number of graphs.

    With `skip_invalid`, a malformed graph takes its partner out with it, so later pairs do not shift.
    """
    if str(system) == str(gold) == "-":
        raise InputError("only one of the two corpora can be standard input; give the other as a file")
    scores = []
    invalid: list[InputError] = []
    skipped = 0
    for ours, theirs in _pairs(system, gold):
        if isinstance(ours, Entry) and isinstance(theirs, Entry):
            scores.append(_score_entries(ours, theirs, wiki))
            continue
        invalid += [outcome for outcome in (ours, theirs) if isinstance(outcome, InputError)]
        skipped += 1
        if not skip_invalid:
            break
    if invalid and not (skip_invalid and scores):
        raise invalid[0]
    warn_of_skipped(invalid)
    return Comparison(scores, skipped)


def _score_entries(system: Entry, gold: Entry, wiki: bool) -> Score:
    try:
        return score_pair(system.graph, gold.graph, wiki=wiki)
    except InputError as error:
        raise InputError(f"graph {system.id}: {error.problem}", system.file, system.line) from None


def _pairs(
    system: Path | str, gold: Path | str
) -> Iterator[tuple[Entry | MalformedGraphError, Entry | MalformedGraphError]]:
    system_count = gold_count = 0
    for ours, theirs in zip_longest(iter_outcomes(system), iter_outcomes(gold)):
        system_count += ours is not None
        gold_count += theirs is not None
        if ours is not None and theirs is not None:
            yield ours, theirs
    if not system_count or not gold_count:
        raise no_graphs(gold if system_count else system)
    if system_count != gold_count:
        counts = f"{system_count} in {source_name(system)}, {gold_count} in {source_name(gold)}"
        raise InputError(
            f"the numbers of graphs differ: {counts}; give one graph for each gold graph, in order"
        )
