"""Scores from the counts that workers leave in each sentence's record."""

from collections.abc import Iterable, Sequence

from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.store.records import Record


def f1_of(records: Sequence[Record], sentences: int | None = None) -> dict[str, float]:
    """Precision, recall and F1 from the `counts` of each sentence: (right, predicted, gold).

    If there are more `sentences` than records, each of the others counts as a mean one that was all missed.
    """
    right, predicted, gold = (sum(record["counts"][column] for record in records) for column in range(3))
    gold *= (sentences or len(records)) / max(len(records), 1)
    return {
        "precision": right / max(predicted, 1),
        "recall": right / max(gold, 1),
        "f1": 2 * right / max(predicted + gold, 1),
    }


def f1_of_table(run: Run, evaluated: Stage) -> dict[str, float]:
    """A sentence that was set aside counts against it."""
    return f1_of(list(run.good_records(evaluated)), evaluated.info["count"])


def score_stage(run: Run, name: str, source: Stage, records: Iterable[Record]) -> float:
    """Put the F1 of the records' counts in the manifest."""
    f1: float = run.stage(f"score.{name}", source, lambda _: f1_of(list(records))).info["f1"]
    return f1
