"""Scoring from Python."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike, fspath
from typing import Literal, TypeAlias

import penman  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.bootstrap import bootstrap_interval
from amrbatch.amr.corpus import Entry, MalformedGraphError
from amrbatch.amr.pairing import Item, Side
from amrbatch.amr.scoring import compare, read_side
from amrbatch.amr.smatch import Score
from amrbatch.api.graphs import read_object, to_plain
from amrbatch.errors import InputError

Graphs: TypeAlias = str | PathLike[str] | penman.Graph | Iterable[penman.Graph | str]


@dataclass(frozen=True)
class Evaluation:
    """What `score` returns: Smatch over all the pairs, and the counts behind it.

    >>> import amrbatch
    >>> evaluation = amrbatch.score(["(c / cat)", "(d / dog)"], ["(c / cat)", "(h / hen)"])
    >>> evaluation.f1, evaluation.interval, [pair.f1 for pair in evaluation.pairs]
    (0.75, (0.5, 1.0), [1.0, 0.5])
    """

    precision: float
    recall: float
    f1: float
    pairs: tuple[Score, ...] = field(repr=False)
    """The score of each pair, in the order of the gold graphs."""
    breakdown: Mapping[str, Score] = field(repr=False)
    """Empty unless it was asked for."""
    paired_by: Literal["position", "id"]
    skipped: int
    """Pairs that `skip_invalid` left out."""
    unproven: int
    """Pairs on which the `exact` search gave up."""

    @cached_property
    def interval(self) -> tuple[float, float]:
        """The 95% bootstrap interval of `f1` over sentences. It is seeded."""
        return bootstrap_interval(self.pairs)


def score(
    system: Graphs,
    gold: Graphs,
    *,
    pair_by: Literal["auto", "position", "id"] = "auto",
    exact: bool = False,
    breakdown: bool = False,
    wiki: bool = False,
    skip_invalid: bool = False,
) -> Evaluation:
    """Smatch, with the options of `amrbatch score`.

    Each side is the path of a file or folder, one `penman.Graph`, or any number of graphs as objects or as
    PENMAN text. Sides that do not pair up are an `InputError`.

    >>> import amrbatch
    >>> evaluation = amrbatch.score(["(r / run-01)"], ["(r / run-02)"], exact=True, breakdown=True)
    >>> evaluation.f1, evaluation.breakdown["no_senses"].f1
    (0.5, 1.0)
    """
    found = compare(
        _side(system, "<system>"),
        _side(gold, "<gold>"),
        pair_by=pair_by,
        exact=exact,
        breakdown=breakdown,
        wiki=wiki,
        skip_invalid=skip_invalid,
    )
    total = found.score
    fractions = total.precision, total.recall, total.f1
    return Evaluation(
        *fractions, tuple(found.scores), found.breakdown, found.paired_by, found.skipped, found.unproven
    )


def _side(graphs: Graphs, name: str) -> Side:
    if isinstance(graphs, str) and graphs.lstrip().startswith(("(", "#")) and graphs.rstrip().endswith(")"):
        raise InputError("a string on its own is a path; put the text of each graph in a list", name)
    if isinstance(graphs, str | PathLike):
        return read_side(fspath(graphs))
    listed = [graphs] if isinstance(graphs, penman.Graph) else graphs
    return Side(name, [_item(graph, name, position) for position, graph in enumerate(listed, 1)])


def _item(graph: penman.Graph | str, name: str, position: int) -> Item:
    """Its position stands for its line."""
    graph_id = str(position)
    try:
        written = read_object(graph) if isinstance(graph, str) else graph
        graph_id = getattr(written, "metadata", {}).get("id") or graph_id
        plain = to_plain(written)
    except InputError as error:
        return MalformedGraphError(f"graph {graph_id}: {error.problem}", name, position, graph_id)
    sentence = written.metadata.get("snt") or written.metadata.get("tok", "")
    return Entry(graph_id, sentence, plain, written.metadata, name, position)
