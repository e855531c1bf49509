"""How much faster two workers collect instances than one.

    python ops/bench/collecting.py jobs/vdagger.yaml --set "corpora=[{corpus: little-prince, weight: 3}]"

The job runs for two iterations. Then its second collection is made again, by one worker and by two in turn.
Beside each pair of times is what the machine gains from a second process, on a loop that shares nothing.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from measuring import manifest_of, run_job, watch

from amrbatch.job.manifest import Manifest
from amrbatch.store.cache import Cache

STAGE = "collect.2"
LOOP = [sys.executable, "-c", "for _ in range(50_000_000): pass"]


def collect_again(folder: Path, workers: int) -> float:
    manifest = Manifest.read(folder)
    with Cache(folder / "cache") as cache:
        cache.drop(manifest.stages[STAGE].table)
    manifest.forget(STAGE)
    watch("run", folder / "job.yaml", "--out", folder, "--workers", workers)
    return float(manifest_of(folder)["stages"][STAGE]["seconds"])


def loops(processes: int) -> float:
    start = time.perf_counter()
    for process in [subprocess.Popen(LOOP) for _ in range(processes)]:
        process.wait()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job")
    parser.add_argument("--set", action="append", default=[], dest="settings", metavar="KEY=VALUE")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    ratios = []
    with tempfile.TemporaryDirectory() as root:
        folder = Path(root, "run")
        run_job(options.job, folder, ["iterations=2", "learner.epochs=1", *options.settings])
        for _ in range(options.repeats):
            one, two = collect_again(folder, 1), collect_again(folder, 2)
            ratios.append(one / two)
            print(
                f"{one:.1f} s, {two:.1f} s: {one / two:.2f}; the machine: {2 * loops(1) / loops(2):.2f}",
                flush=True,
            )
    print(f"median: {median(ratios):.2f}")


if __name__ == "__main__":
    main()
