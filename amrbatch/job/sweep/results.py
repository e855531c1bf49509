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

from amrbatch.amr.bootstrap import CONFIDENCE, RESAMPLES, SEED
from amrbatch.amr.smatch import Score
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


def resampled_f1(runs: Sequence[Sequence[Score]]) -> NDArray[np.float64]:
    """The runs' mean F1 on each resample. Sets of one size are resampled alike, which pairs them."""
    matches = np.array([[score.matches for score in run] for run in runs], np.int64)
    triples = np.array([[score.system + score.gold for score in run] for run in runs], np.int64)
    size = matches.shape[1]
    generator = np.random.RandomState(SEED)
    draws = (generator.randint(size, size=size, dtype=np.int64) for _ in range(RESAMPLES))
    return np.array([np.mean(2 * matches[:, d].sum(1) / np.maximum(triples[:, d].sum(1), 1)) for d in draws])


def _estimate(mean: float, resampled: NDArray[np.float64]) -> Estimate:
    low, high = np.quantile(resampled, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    return Estimate(mean, float(low), float(high))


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
        return _estimate(fmean(self.scores("dev")), self._resampled)

    def gain_over(self, other: "Result") -> Estimate | None:
        """None unless both were scored on the same sentences."""
        sets = {run.manifest.stages["read.dev"].key for run in self.runs + other.runs}
        if not (self.runs and other.runs) or len(sets) > 1:
            return None
        return _estimate(self.dev.mean - other.dev.mean, self._resampled - other._resampled)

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
