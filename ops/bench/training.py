"""The main job on Little Prince with two workers, from the start, and its time by stage."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from amrbatch.job.runner.manifest import Manifest
from ops.bench.comparing import figure, spread
from ops.bench.imitating import run_main_job

MUST_END_IN = 240  # seconds
MOST_RUNS = 3
STEPS = {
    "annotating": ("annotator", "annotate"),
    "aligning": ("leamr", "maximise", "expect", "align"),
    "collecting": ("collect",),
    "learning": ("learn", "classifier"),
    "parsing dev in each iteration": ("evaluate",),
    "reentrancy": ("reentrancy",),
}
REST = "all else"


def compare(rounds: int) -> Iterator[str]:
    seconds, splits = [], []
    for _ in range(min(rounds, MOST_RUNS)):
        with TemporaryDirectory() as root:
            seconds.append(run_main_job(Path(root, "run"), "--corpus", "little-prince", "--workers", 2))
            splits.append(by_step(Manifest.read(Path(root, "run")), seconds[-1]))
    verdict = "met" if median(seconds) < MUST_END_IN else "missed"
    lines = [
        f"Ten V-DAgger iterations on Little Prince take {spread(seconds)} seconds on two workers"
        f" (must be under {MUST_END_IN}: {verdict}).",
        "",
        "| Stages | Seconds |",
        "|---|---|",
    ]
    yield "\n".join(lines + [f"| {step} | {figure(median(s[step] for s in splits))} |" for step in splits[0]])


def by_step(manifest: Manifest, total: float) -> dict[str, float]:
    seconds = manifest.seconds_by_kind
    steps = {step: sum(seconds.get(kind, 0.0) for kind in kinds) for step, kinds in STEPS.items()}
    return {**steps, REST: total - sum(steps.values())}
