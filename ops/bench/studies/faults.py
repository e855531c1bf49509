"""Kill a run at seeded random moments, and check that its model is that of an undisturbed run.

    python -m ops.bench.studies.faults jobs/vdagger.yaml --kills 100 --set iterations=3

Each kill waits until the run has finished a number of stages that is drawn at random, so that short stages
are hit as often as long ones, and then for a random part of the next. Half go to the parent and half to a
worker. The run is resumed with a random number of workers until it ends, and then a new one starts.
"""

import argparse
import hashlib
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

from ops.bench.measuring import amrbatch_command

KILLS_PER_RUN = 10
GRACE_SECONDS = 5


class Bench:
    def __init__(self, job: Path, settings: list[str], seed: int) -> None:
        self._arguments = [str(job), "--set=reuse=false", *(f"--set={setting}" for setting in settings)]
        self._random = random.Random(seed)
        self.hits: Counter[tuple[str, str]] = Counter()

    def start(self, folder: Path) -> psutil.Popen:
        options = ["--out", str(folder), "--workers", str(self._random.randint(1, 3))]
        command = amrbatch_command("run", *self._arguments, *options)
        with folder.with_suffix(".log").open("a") as log:
            return psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT)

    def finish(self, run: psutil.Popen, folder: Path) -> str:
        if run.wait() != 0:
            sys.exit(f"the run failed:\n{folder.with_suffix('.log').read_text()}")
        return hashlib.sha256((folder / "model.amrb").read_bytes()).hexdigest()

    def disturb(self, folder: Path, stages: list[tuple[str, float]], kills: int) -> str:
        """Returns the hash of the model."""
        run = self.start(folder)
        for target in sorted(self._random.choices(range(len(stages)), k=kills)):
            while run.poll() is None and len(finished_stages(folder)) < target:
                time.sleep(0.002)
            time.sleep(self._random.uniform(0, stages[target][1]))
            wants_worker = self._random.random() < 0.5
            if run.poll() is not None:
                break
            workers = run.children()
            done = len(finished_stages(folder))
            stage = stages[done][0].partition(".")[0] if done < len(stages) else "report"
            if wants_worker and workers:
                with suppress(psutil.NoSuchProcess):
                    self._random.choice(workers).kill()
                self.hits[stage, "worker"] += 1
                continue
            run.kill()
            run.wait()
            self.hits[stage, "parent"] += 1
            await_end_of(workers)
            run = self.start(folder)
            time.sleep(self._random.uniform(0, 1))  # so that resuming is hit too
        return self.finish(run, folder)


def finished_stages(folder: Path) -> list[tuple[str, float]]:
    try:
        stages = json.loads((folder / "manifest.json").read_bytes())["stages"]
    except FileNotFoundError:
        return []
    return [(name, stage["seconds"]) for name, stage in stages.items()]


def await_end_of(workers: list[psutil.Process]) -> None:
    deadline = time.monotonic() + GRACE_SECONDS
    for worker in workers:
        with suppress(psutil.NoSuchProcess):
            while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    sys.exit(f"worker {worker.pid} has outlived its parent")
                time.sleep(0.01)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job", type=Path)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--set", action="append", default=[], dest="settings", metavar="KEY=VALUE")
    options = parser.parse_args()

    bench = Bench(options.job, options.settings, options.seed)
    with tempfile.TemporaryDirectory() as root:
        calm = Path(root, "calm")
        expected = bench.finish(bench.start(calm), calm)
        stages = finished_stages(calm)
    runs = 0
    while bench.hits.total() < options.kills:
        with tempfile.TemporaryDirectory() as root:
            folder = Path(root, "run")
            found = bench.disturb(folder, stages, min(KILLS_PER_RUN, options.kills - bench.hits.total()))
            if found != expected:
                sys.exit(
                    f"the model differs: {found}, not {expected}\n{folder.with_suffix('.log').read_text()}"
                )
        runs += 1
    for stage in dict.fromkeys([*(name.partition(".")[0] for name, _ in stages), "report"]):
        print(f"{stage:12} parent {bench.hits[stage, 'parent']:3}   worker {bench.hits[stage, 'worker']:3}")
    print(f"{bench.hits.total()} kills in {runs} runs; every model is {expected}")


if __name__ == "__main__":
    main()
