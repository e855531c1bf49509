"""Which charts a report has, and the points in them."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from amrbatch.job.report.history import History
from amrbatch.job.runner.metrics import is_online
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
    """One for each classifier, and one for memory and disk. Jackknife folds count only in the last.

    Runs share a chart only if their scores are of one measure.
    """
    parts = [run.parts for run in runs]
    groups: dict[tuple[str, str], dict[int, Sequence[Mapping[str, Any]]]] = {}
    for number, (run, own) in enumerate(zip(runs, parts, strict=True)):
        for name, rows in own.items():
            if not _FOLD.search(name):
                groups.setdefault((name, run.measure(name)), {})[number] = rows
    is_mixed = sum(not name for name, _ in groups) > 1
    found = [
        _training(name or (f"scored by {score}" if is_mixed else ""), score, own, is_part=bool(name))
        for (name, score), own in groups.items()
    ]
    whole = {
        number: [row for rows in own.values() for row in rows] for number, own in enumerate(parts) if own
    }
    return [*found, _resources(whole)] if whole else []


def _training(name: str, score: str, runs: Iterations, *, is_part: bool) -> Section:
    dev = _axis(score, runs, lambda row: row["dev"]["f1"])
    charts = [
        Chart(f"Dev {score} by iteration", _iteration(runs), dev, is_score=True),
        Chart(f"Dev {score} by time", _time(runs), dev, is_score=True),
    ]
    notes = ["The score is this classifier's own, on its dev examples."] if is_part else []
    if online := {number: rows for number, rows in runs.items() if is_online(rows[0])}:
        mistaken = _axis(
            "% of the training sentences",
            online,
            lambda row: 100 * row["mistakes"][-1] / max(row["instances"], 1),
        )
        charts.append(Chart("Sentences with a mistake", _iteration(online), mistaken))
    if imitating := {number: rows for number, rows in runs.items() if number not in online}:
        for title, axis, if_none in _of_imitation(imitating):
            if any(map(any, axis.values.values())):
                charts.append(Chart(title, _iteration(imitating), axis))
            else:
                notes.append(if_none)
    return Section(f"Training: {name}" if name else "Training", charts, notes)


def _of_imitation(runs: Iterations) -> list[tuple[str, Axis, str]]:
    """Each chart's title and values, and what to say if they are all zero."""
    roll_outs = _axis("roll-outs", runs, lambda row: row["roll_outs"] / max(row["instances"], 1))
    dropped = _axis(
        "% of the window's instances",
        runs,
        lambda row: 100 * row["alpha_dropped"] / max(row["window_instances"], 1),
    )
    return [
        ("Roll-outs per state", roll_outs, "There were no roll-outs."),
        ("Dropped by the alpha-bound", dropped, "The alpha-bound dropped nothing."),
    ]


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


def _iteration(runs: Iterations) -> Axis:
    return _axis(ITERATION, runs, lambda row: row["iteration"])


def _time(runs: Iterations) -> Axis:
    spent = _axis("", runs, lambda row: sum(row["seconds"].values())).values
    longest = max(map(sum, spent.values()))
    unit, size = next((unit for unit in _UNITS if longest >= _LEAST_UNITS * unit[1]), _UNITS[-1])
    totals = {number: [total / size for total in accumulate(own)] for number, own in spent.items()}
    return Axis(f"{unit} of training", totals)
