"""What `amrbatch score` prints for semantic dependencies."""

import json
from collections.abc import Sequence

from amrbatch.errors import InputError
from amrbatch.sdp.files import read_graphs
from amrbatch.sdp.scoring import compare, summarise
from amrbatch.text.decoding import source_name

_COLUMNS = {"precision": "Precision", "recall": "Recall", "f1": "F1", "exact_match": "Exact match"}


def score_arcs(system: str, gold: str, layouts: Sequence[str | None], *, as_json: bool) -> str:
    if system == gold == "-":
        raise InputError("only one side can be standard input; name a file for the other")
    agreements = compare(read_graphs(system, layouts[0]), read_graphs(gold, layouts[1]), source_name(system))
    summary = summarise(agreements)
    if not any(scores["gold"] for scores in summary.values()):
        problem = (
            "these sentences have no arcs (in CoNLL-U, DEPS holds them); name a file of annotated graphs"
        )
        raise InputError(problem, source_name(gold))
    if as_json:
        return json.dumps({**summary.pop("labelled"), **summary, "pairs": len(agreements)})
    lines = [" " * 10 + "".join(f"{title:>13}" for title in _COLUMNS.values())]
    for kind, scores in summary.items():
        if scores["gold"]:
            lines.append(
                f"{kind.capitalize():10}" + "".join(f"{scores[column]:13.4f}" for column in _COLUMNS)
            )
    return "\n".join([*lines, f"{len(agreements):,} sentences; a top counts as an arc."])
