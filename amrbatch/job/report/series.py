"""Which charts a report has, and the points in them."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from amrbatch.job.report.history import History
from amrbatch.worker.memory import MB

Iterations = Mapping[int, Sequence[Mapping[str, Any]]]  # by the number of the run
ITERATION = "iteration"
_FOLD = re.compile(r"-fold\d+$")
_UNITS = (("hours", 3600), ("minutes", 60), ("seconds", 1))
_LEAST_UNITS = 3  # on an axis of time


class Axis(NamedTuple):
    label: str
    values: dict[int, list[float]]  # by the number of the run


class Chart(NamedTuple):
    title: str
    x: Axis
    y: Axis
    is_score: bool = False


class Section(NamedTuple):
    title: str
    charts: list[Chart]
    notes: list[str]


def sections(runs: Sequence[History]) -> list[Section]:
    """One for each classifier, and one for memory and disk. Jackknife folds count only in the last."""
    parts = [run.parts for run in runs]
    names = dict.fromkeys(name for own in parts for name in own if not _FOLD.search(name))
    found = [
        _training(name, {number: own[name] for number, own in enumerate(parts) if name in own})
        for name in names
    ]
    whole = {
        number: [row for rows in own.values() for row in rows] for number, own in enumerate(parts) if own
    }
    return [*found, _resources(whole)] if whole else []


def _training(part: str, runs: Iterations) -> Section:
    score = "F1" if part else "Smatch"
    iteration = _axis(ITERATION, runs, lambda row: row["iteration"])
    dev = _axis(score, runs, lambda row: row["dev"]["f1"])
    roll_outs = _axis("roll-outs", runs, lambda row: row["roll_outs"] / max(row["instances"], 1))
    dropped = _axis(
        "% of the window's instances",
        runs,
        lambda row: 100 * row["alpha_dropped"] / max(row["window_instances"], 1),
    )
    charts = [
        Chart(f"Dev {score} by iteration", iteration, dev, is_score=True),
        Chart(f"Dev {score} by time", _time(runs), dev, is_score=True),
    ]
    notes = ["The score is this classifier's own, on its dev examples."] if part else []
    for title, axis, if_none in (
        ("Roll-outs per state", roll_outs, "There were no roll-outs."),
        ("Dropped by the alpha-bound", dropped, "The alpha-bound dropped nothing."),
    ):
        if any(map(any, axis.values.values())):
            charts.append(Chart(title, iteration, axis))
        else:
            notes.append(if_none)
    return Section(f"Training: {part}" if part else "Training", charts, notes)


def _resources(runs: Iterations) -> Section:
    time = _time(runs)
    charts = [
        Chart("Peak memory", time, _axis("MB", runs, lambda row: row["memory_bytes"] / MB)),
        Chart("Cache size", time, _axis("MB", runs, lambda row: row["cache_bytes"] / MB)),
    ]
    note = "A point for each iteration. Memory is that of the run's local processes, less mapped files."
    return Section("Memory and disk", charts, [note])


def _axis(label: str, runs: Iterations, value: Callable[[Mapping[str, Any]], float]) -> Axis:
    return Axis(label, {number: [*map(value, rows)] for number, rows in runs.items()})


def _time(runs: Iterations) -> Axis:
    spent = _axis("", runs, lambda row: sum(row["seconds"].values())).values
    longest = max(map(sum, spent.values()))
    unit, size = next((unit for unit in _UNITS if longest >= _LEAST_UNITS * unit[1]), _UNITS[-1])
    totals = {number: [total / size for total in accumulate(own)] for number, own in spent.items()}
    return Axis(f"{unit} of training", totals)
