"""How much faster two workers collect instances than one.

    python -m ops.bench.collecting jobs/vdagger.yaml --set corpus=little-prince

The job runs with one worker and with two in turn, and the times of its collect stages are added up.
Beside each pair of times is what the machine gains from a second process, on a loop that shares nothing.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from ops.bench.measuring import manifest_of, run_job

LOOP = [sys.executable, "-c", "for _ in range(50_000_000): pass"]


def collecting_seconds(job: str, settings: list[str], workers: int) -> float:
    with tempfile.TemporaryDirectory() as root:
        folder = Path(root, "run")
        run_job(job, folder, ["iterations=3", "learner.epochs=1", *settings], "--workers", workers)
        stages = manifest_of(folder)["stages"]
    return float(sum(stage["seconds"] for name, stage in stages.items() if name.startswith("collect.")))


def loops(processes: int) -> float:
    start = time.perf_counter()
    for process in [subprocess.Popen(LOOP) for _ in range(processes)]:
        process.wait()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("job")
    parser.add_argument("--set", action="append", default=[], dest="settings", metavar="KEY=VALUE")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    ratios = []
    for _ in range(options.repeats):
        one, two = (collecting_seconds(options.job, options.settings, workers) for workers in (1, 2))
        ratios.append(one / two)
        machine = 2 * loops(1) / loops(2)
        print(f"{one:.1f} s, {two:.1f} s: {one / two:.2f}; the machine: {machine:.2f}", flush=True)
    print(f"median: {median(ratios):.2f}")


if __name__ == "__main__":
    main()
