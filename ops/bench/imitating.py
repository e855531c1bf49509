"""A finished run of the main job, opened so that a step of its training can be done again and timed."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import amrbatch
from amrbatch.amr.transition.model import unpack_task
from amrbatch.errors import AmrbatchError
from amrbatch.job.runner.folder import CACHE
from amrbatch.job.runner.manifest import Manifest, Stage
from amrbatch.job.runner.progress import Progress
from amrbatch.job.runner.run import Means, Run
from amrbatch.job.stages.epoch import Epoch
from amrbatch.learn.imitation import plan_iteration, training_window
from amrbatch.learn.learner import Learner
from amrbatch.learn.packing import unpack_weights
from amrbatch.learn.settings import Imitation
from amrbatch.store.cache import Cache
from amrbatch.worker.memory import MemoryGuard
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.training import Collect
from ops.bench.measuring import ROOT, amrbatch_command
from ops.bench.preparing import prepared

MAIN_JOB = ROOT / "jobs" / "vdagger.yaml"


def run_main_job(folder: Path, *options: object) -> float:
    """Returns its seconds. Nothing is reused, and nothing watches it, which would take time from a worker."""
    command = amrbatch_command("run", MAIN_JOB, "--out", folder, "--set", "reuse=false", *options)
    start = time.perf_counter()
    ended = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if ended.returncode:
        last = ended.stderr.strip().rpartition("\n")[2]
        raise AmrbatchError(f"the main job ended with status {ended.returncode}: {last}")
    return time.perf_counter() - start


def short_run() -> Path:
    """The folder of two iterations on Little Prince: one by the expert, and one with a learned policy."""
    options = ["--corpus", "little-prince", "--set", "iterations=2"]
    return prepared(f"run-{amrbatch.__version__}", lambda kept: run_main_job(kept / "run", *options)) / "run"


class Finished:
    """The run, its settings, and the instances of its last window."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.stages = run.manifest.stages
        job = run.manifest.job["settings"]
        self.settings = Imitation(**{key: job[key] for key in Imitation.model_fields if key in job})
        self.window = {
            n: self.stages[f"collect.{n}"] for n in training_window(self.settings, self.settings.iterations)
        }

    def new_learner(self) -> Learner:
        settings = self.settings.learner
        return Learner(settings.rule, settings.hash_bits, settings.c, settings.margin)

    def epoch(self, learner: Learner, number: int, before: Stage | None = None) -> Stage:
        """Stream the last window. The counters stay in the stage's table until `forget_epochs`."""
        stage = Stage(f"bench.{number}", "", 0, {})
        epoch = Epoch(self.run, learner, self.settings.alpha, self.window, before)
        stage.info.update(epoch.learn(stage.name, stage.table, seed=number))
        return stage

    def forget_epochs(self) -> None:
        for table in self.run.cache.tables():
            if table.startswith("bench."):
                self.run.cache.drop(table)

    def collector(self, iteration: int) -> Collect:
        """The work of any iteration, with the run's last classifier as its learned policy."""
        task = unpack_task(self.run.load(self.stages["lexicon"]))
        weights = unpack_weights(self.run.load(self.stages[f"classifier.{self.settings.iterations}"]))
        return Collect(task, plan_iteration(self.settings, iteration), weights, 0, iteration)

    def window_records(self) -> list[dict[str, Any]]:
        return [record for stage in self.window.values() for record in self.run.records(stage)]


@contextmanager
def means_of(workers: int) -> Iterator[Means]:
    with closing(ProcessExecutor(workers)) as executor:
        yield Means(executor, MemoryGuard(), Progress())


@contextmanager
def reopened(folder: Path) -> Iterator[Finished]:
    with Cache(folder / CACHE) as cache, means_of(1) as means:
        yield Finished(Run(Manifest.read(folder), cache, means))
