"""What the runs of each row come to: means over seeds, and intervals over the dev sentences."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrbatch.amr.bootstrap import middle, resampled_f1
from amrbatch.job.report.history import History, read_histories
from amrbatch.job.sweep.folders import dev_scores
from amrbatch.job.sweep.sweepfile import Row, Sweep


class Estimate(NamedTuple):
    mean: float
    low: float
    high: float


class Point(NamedTuple):
    iteration: int
    seconds: float  # up to the end of that iteration
    score: float


def curve_of(run: History) -> list[Point]:
    """The time leaves out what comes before training, which only the first run of a sweep pays in full."""
    rows = run.parts.get("", [])
    totals = accumulate(sum(row["seconds"].values()) for row in rows)
    return [Point(row["iteration"], total, row["dev"]["f1"]) for row, total in zip(rows, totals, strict=True)]


@dataclass
class Result:
    row: Row
    runs: list[History]  # those that finished

    def scores(self, split: str) -> list[float]:
        return [run.scores[name] for run in self.runs if (name := f"{split} Smatch") in run.scores]

    @cached_property
    def _resampled(self) -> NDArray[np.float64]:
        return resampled_f1([dev_scores(run.manifest.folder) for run in self.runs])

    @property
    def dev(self) -> Estimate:
        return Estimate(fmean(self.scores("dev")), *middle(self._resampled))

    def gain_over(self, other: "Result") -> Estimate | None:
        """None unless both were scored on the same sentences."""
        sets = {run.manifest.stages["read.dev"].key for run in self.runs + other.runs}
        if not (self.runs and other.runs) or len(sets) > 1:
            return None
        return Estimate(self.dev.mean - other.dev.mean, *middle(self._resampled - other._resampled))

    @property
    def curve(self) -> list[Point]:
        """The mean over seeds, as far as all of them went."""
        return [
            Point(points[0].iteration, fmean(p.seconds for p in points), fmean(p.score for p in points))
            for points in zip(*map(curve_of, self.runs), strict=False)
        ]


def summarise(sweep: Sweep, folders: Sequence[Sequence[Path]], failed: Collection[Path]) -> list[Result]:
    return [
        Result(row, read_histories([folder for folder in own if folder not in failed]))
        for row, own in zip(sweep.rows, folders, strict=True)
    ]
