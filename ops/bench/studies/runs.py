"""The time, memory and scores of whole runs.

python -m ops.bench.studies.runs jobs/exact.yaml jobs/vdagger.yaml --set corpus=little-prince --workers 2
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from amrbatch.job.runner.manifest import Manifest
from ops.bench.measuring import MB, run_job, scores_of


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="+")
    parser.add_argument("--workers", type=int, nargs="+", default=[2], help="several, to compare them")
    parser.add_argument("--set", action="append", default=[], dest="settings", metavar="KEY=VALUE")
    parser.add_argument("--out", type=Path, help="keep the last run here")
    options = parser.parse_args()
    for job in options.jobs:
        for workers in options.workers:
            with tempfile.TemporaryDirectory() as root:
                folder = options.out or Path(root, "run")
                usage = run_job(job, folder, options.settings, "--workers", workers)
                scores, seconds = scores_of(folder), Counter(Manifest.read(folder).seconds_by_kind)
            print(f"{job}, {workers} workers: {usage.seconds:.1f} s")
            print(f"  peak memory: {usage.held / MB:.0f}MB, or {usage.resident / MB:.0f}MB with mapped files")
            print("  " + ", ".join(f"{name} {score:.4f}" for name, score in scores.items()))
            longest = (f"{kind} {spent:.1f} s" for kind, spent in seconds.most_common(5))
            print("  " + ", ".join(longest), flush=True)


if __name__ == "__main__":
    main()
