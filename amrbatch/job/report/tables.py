"""The report's tables. Each has a column for each run."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from amrbatch.data.catalogue import SPLITS
from amrbatch.job.report.history import History
from amrbatch.job.runner.progress import clock

ABSENT = "–"
_LEAST_SHARE = 0.01  # stages that take less of every run's time share one row
_CHECKSUM_DIGITS = 8


class Row(NamedTuple):
    name: str
    cells: list[str]
    bars: Sequence[float] = ()  # from 0 to 1

    @property
    def differs(self) -> bool:
        return len(set(self.cells)) > 1


def _rows(columns: Sequence[dict[str, str]]) -> list[Row]:
    return [Row(name, [column.get(name, ABSENT) for column in columns]) for name in _keys(columns)]


def _keys(columns: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(key for column in columns for key in column))


def score_rows(runs: Sequence[History]) -> list[Row]:
    def scores(run: History) -> dict[str, str]:
        if not run.is_finished and (best := run.best_so_far):
            return {f"best dev {run.measure()} so far": f"{best['dev']['f1']:.4f}"}
        return {name: f"{score:.4f}" for name, score in run.scores.items()}

    return sorted(_rows([*map(scores, runs)]), key=lambda row: not row.name.startswith(("dev", "test")))


def fact_rows(runs: Sequence[History]) -> list[Row]:
    def facts(run: History) -> dict[str, str]:
        stages = run.manifest.stages
        reads = {split: stages.get(f"read.{split}") for split in SPLITS}
        counts = [f"{stage.info['count']:,} {split}" for split, stage in reads.items() if stage]
        found = {"state": run.state, "data": run.data, "sentences": ", ".join(counts)}
        found["time in finished stages"] = duration(sum(run.manifest.seconds_by_kind.values()))
        return {name: value for name, value in found.items() if value}

    return _rows([*map(facts, runs)])


def notes(runs: Sequence[History]) -> list[str]:
    """Each once, after the names of its runs unless it is true of all."""
    owners = {note: [run.name for run in runs if note in run.notes] for note in _keys(r.notes for r in runs)}
    of_some = [f"{', '.join(own)}: {note}" for note, own in owners.items() if len(own) < len(runs)]
    return of_some + [note for note, own in owners.items() if len(own) == len(runs)]


def setting_rows(runs: Sequence[History]) -> list[Row]:
    """With the inputs' checksums, since a path may stay while its data changes."""

    def settings(run: History) -> dict[str, str]:
        shown = {
            key: value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)
            for key, value in run.job.items()
        }
        return shown | {f"checksum of {key}": text[:_CHECKSUM_DIGITS] for key, text in run.checksums.items()}

    return _rows([*map(settings, runs)])


def time_rows(runs: Sequence[History]) -> list[Row]:
    columns = [run.manifest.seconds_by_kind for run in runs]
    kinds = [
        kind
        for kind in _keys(columns)
        if any(column.get(kind, 0) > _LEAST_SHARE * sum(column.values()) for column in columns)
    ]
    seconds = {kind: [column.get(kind, 0.0) for column in columns] for kind in kinds}
    if len(kinds) < len(_keys(columns)):
        seconds["other"] = [sum(column[kind] for kind in column if kind not in kinds) for column in columns]
    longest = max((value for values in seconds.values() for value in values), default=0.0) or 1.0
    return [
        Row(kind, [*map(duration, values)], [value / longest for value in values])
        for kind, values in seconds.items()
    ]


def duration(seconds: float) -> str:
    """
    >>> duration(2.26), duration(75)
    ('2.3 s', '1:15')
    """
    return f"{seconds:.1f} s" if seconds < 60 else clock(seconds)
