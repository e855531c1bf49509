"""Collecting instances by roll-outs on two workers against one: a whole stage, as the main job runs it."""

import shutil
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from amrbatch.job.runner.run import Run
from amrbatch.worker.training import Collect
from ops.bench.comparing import Comparison, side_by_side
from ops.bench.imitating import means_of, reopened, short_run
from ops.bench.measuring import rate

ITERATION = 6  # in the middle of the job; later ones roll out further, and the first has no classifier


def compare(rounds: int) -> Iterator[Comparison | str]:
    with (
        TemporaryDirectory() as root,
        reopened(shutil.copytree(short_run(), Path(root, "run"))) as finished,
        means_of(2) as pair,
    ):
        runs = [Run(finished.run.manifest, finished.run.cache, pair), finished.run]
        for run in runs:  # in the job, earlier stages have started the workers
            collecting_rate(run, finished.collector(1))
        two, one = (partial(collecting_rate, run, finished.collector(ITERATION)) for run in runs)
        measured = side_by_side(two, one, rounds)
    yield Comparison(
        "Collecting roll-outs, two workers", "one worker", "sentences/s", measured, 1.8, aim=1.95
    )


def collecting_rate(run: Run, work: Collect) -> float:
    """From sending the weights to the workers until the stage is in the manifest."""
    examples = run.manifest.stages["align"]
    collect = partial(run.map, "bench", examples, None, lambda: work)
    measured = rate(examples.info["count"], collect, time.perf_counter)
    run.discard(run.manifest.stages["bench"])
    run.manifest.forget("bench")
    return measured
