"""Score one corpus against another."""

import logging
from collections import defaultdict
from pathlib import Path
from typing import Literal, NamedTuple

from amrbatch.amr.breakdown import Matcher, break_down
from amrbatch.amr.corpus import Entry, iter_outcomes, warn_of_skipped
from amrbatch.amr.exact import TIME_LIMIT, ExactMatcher
from amrbatch.amr.pairing import Pair, PairBy, Side, pair_up
from amrbatch.amr.smatch import Score, score_triples, total
from amrbatch.amr.triples import triples
from amrbatch.errors import InputError
from amrbatch.text.decoding import source_name

logger = logging.getLogger(__name__)


class Comparison(NamedTuple):
    scores: list[Score]  # one for each pair that was scored, in the order of the gold graphs
    skipped: int  # pairs that were left out because a graph was malformed
    paired_by: Literal["position", "id"]
    breakdown: dict[str, Score]  # empty unless it was asked for
    unproven: int  # pairs on which an exact search gave up

    @property
    def score(self) -> Score:
        return total(self.scores)


def read_side(path: Path | str) -> Side:
    """A file, a folder of files, or `-` for standard input."""
    return Side(source_name(path), list(iter_outcomes(path)))


def read_sides(system: Path | str, gold: Path | str) -> tuple[Side, Side]:
    if str(system) == str(gold) == "-":
        raise InputError("only one of the two corpora can be standard input; give the other as a file")
    return read_side(system), read_side(gold)


def compare(
    system: Side,
    gold: Side,
    *,
    pair_by: PairBy = "auto",
    exact: bool = False,
    breakdown: bool = False,
    wiki: bool = False,
    skip_invalid: bool = False,
) -> Comparison:
    """With `skip_invalid`, a malformed graph takes its partner out with it, so later pairs do not shift."""
    invalid = [item for item in (*system.items, *gold.items) if isinstance(item, InputError)]
    if invalid and not skip_invalid:
        raise invalid[0]
    pairs, paired_by = pair_up(system, gold, pair_by)
    whole = _well_formed(pairs)
    if not whole:
        raise invalid[0]
    warn_of_skipped(invalid)

    scores = []
    parts: dict[str, list[Score]] = defaultdict(list)
    unproven = 0
    for ours, theirs in whole:
        solver = ExactMatcher(TIME_LIMIT)
        match: Matcher = solver if exact else score_triples
        try:
            scores.append(match(triples(ours.graph, wiki=wiki), triples(theirs.graph, wiki=wiki)))
            if breakdown:
                for name, score in break_down(ours.graph, theirs.graph, wiki=wiki, match=match).items():
                    parts[name].append(score)
        except InputError as error:
            raise InputError(f"graph {ours.id}: {error.problem}", ours.file, ours.line) from None
        if solver.unproven:
            unproven += 1
            logger.warning(
                "%s:%d: graph %s is too hard to match exactly in %g seconds; its score is the best one found",
                *(ours.file, ours.line, ours.id, TIME_LIMIT),
            )
    totals = {name: total(part) for name, part in parts.items()}
    return Comparison(scores, len(pairs) - len(whole), paired_by, totals, unproven)


def _well_formed(pairs: list[Pair]) -> list[tuple[Entry, Entry]]:
    return [(ours, theirs) for ours, theirs in pairs if isinstance(ours, Entry) and isinstance(theirs, Entry)]
