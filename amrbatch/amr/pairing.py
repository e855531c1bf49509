"""Which graph of one corpus is scored against which of another: by position, or by `::id`."""

import logging
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel

from amrbatch.amr.corpus import Entry, MalformedGraphError, no_graphs
from amrbatch.errors import InputError

PairBy = Literal["auto", "position", "id"]
Item = Entry | MalformedGraphError
Pair = tuple[Item, Item]

_LEAST_SIMILARITY = 0.6  # of the letters and digits of two spellings of one sentence
_COMPARED = 1000  # characters of a sentence

logger = logging.getLogger(__name__)


class Side(NamedTuple):
    name: str  # what messages call it
    items: Sequence[Item]


def pair_up(system: Side, gold: Side, by: PairBy = "auto") -> tuple[list[Pair], Literal["position", "id"]]:
    """The pairs in the order of `gold`, and how they were made. Every graph must get a partner."""
    if by not in ("auto", "position", "id"):
        raise InputError(f"graphs are paired by auto, position or id, not {by!r}")
    for side in (system, gold):
        if not side.items:
            raise no_graphs(side.name)
    method = by if by != "auto" else _choose(system, gold)
    pairs = _by_id(system, gold) if method == "id" else _by_position(system, gold)
    if by == "auto" and method == "id":
        logger.warning("both sides have the same ids in another order, so graphs are paired by id")
    if differing := _differing(pairs):
        ours, theirs = differing[0]
        logger.warning(
            "the sentences differ in %d of %d pairs made by %s, first at %s:%d and %s:%d; "
            "check that both sides have the same sentences",
            *(len(differing), len(pairs), method, ours.file, ours.line, theirs.file, theirs.line),
        )
    return pairs, method


def _choose(system: Side, gold: Side) -> Literal["position", "id"]:
    if [item.id for item in system.items] == [item.id for item in gold.items]:
        return "position"
    try:
        by_id = _by_id(system, gold)
    except InputError:
        return "position"
    # A parser's ids may be line numbers, which only happen to be those of a shuffled corpus.
    fits_worse = len(_differing(by_id)) > len(_differing(_by_position(system, gold)))
    return "position" if fits_worse else "id"


def _by_position(system: Side, gold: Side) -> list[Pair]:
    if len(system.items) != len(gold.items):
        counts = f"{len(system.items)} in {system.name}, {len(gold.items)} in {gold.name}"
        raise InputError(
            f"the numbers of graphs differ: {counts}; give one graph for each gold graph, in order"
        )
    return list(zip(system.items, gold.items, strict=True))


def _by_id(system: Side, gold: Side) -> list[Pair]:
    ours, theirs = _index(system), _index(gold)
    for having, lacking, name in ((theirs, ours, system.name), (ours, theirs, gold.name)):
        if alone := [item for key, item in having.items() if key not in lacking]:
            others = f" (nor have {len(alone) - 1} more)" if len(alone) > 1 else ""
            problem = f"graph {alone[0].id} has no partner in {name}{others}; give both sides the same ids"
            raise InputError(problem, alone[0].file, alone[0].line)
    return [(ours[key], item) for key, item in theirs.items()]


def _index(side: Side) -> dict[str, Item]:
    index: dict[str, Item] = {}
    for item in side.items:
        if isinstance(item, Entry) and not item.metadata.get("id"):
            raise InputError("this graph has no ::id; add one, or pair by position", item.file, item.line)
        if first := index.get(item.id):
            problem = (
                f"the id {item.id} is also at {first.file}:{first.line}; change one, or pair by position"
            )
            raise InputError(problem, item.file, item.line)
        index[item.id] = item
    return index


def _differing(pairs: Iterable[Pair]) -> list[tuple[Entry, Entry]]:
    return [
        (ours, theirs)
        for ours, theirs in pairs
        if isinstance(ours, Entry) and isinstance(theirs, Entry) and _differ(ours.sentence, theirs.sentence)
    ]


def _differ(first: str, second: str) -> bool:
    """Whether two sentences differ by more than case, spacing, punctuation and a few letters.

    >>> _differ("Owls don't hoot.", "owls do n't hoot ."), _differ("Owls hoot.", "Hens peck.")
    (False, True)
    """
    if first == second or not first or not second:
        return False
    ours, theirs = ("".join(filter(str.isalnum, text.casefold()))[:_COMPARED] for text in (first, second))
    return Indel.normalized_similarity(ours, theirs) < _LEAST_SIMILARITY
