"""`metrics.jsonl`: a line for each iteration. It is written from the manifest, so no line comes twice."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from amrbatch.job.runner.manifest import Manifest, Stage
from amrbatch.job.runner.progress import clock
from amrbatch.store.files import write_whole

if TYPE_CHECKING:
    from amrbatch.job.runner.run import Run

METRICS = "metrics.jsonl"


def iteration_metrics(manifest: Manifest) -> list[dict[str, Any]]:
    return [stage.info for name, stage in manifest.stages.items() if name.startswith("iteration.")]


def is_online(metrics: Mapping[str, Any]) -> bool:
    """Such an iteration is one pass, whose instances are whole sentences. It has no roll-outs or alpha."""
    return bool(metrics.get("online"))


def write_metrics(folder: Path, manifest: Manifest) -> None:
    lines = (json.dumps(metrics).encode() + b"\n" for metrics in iteration_metrics(manifest))
    write_whole(folder / METRICS, *lines)


def record_iteration(
    run: "Run", name: str, evaluated: Stage, measure: Callable[[], dict[str, Any]], iterations: int
) -> float:
    """The stage that ends an iteration. Returns its F1 on dev."""

    def make(_table: str) -> dict[str, Any]:
        return {**measure(), "cache_bytes": run.cache.size(), "memory_bytes": run.guard.take_peak()}

    is_new = name not in run.manifest.stages
    metrics = run.stage(name, evaluated, make).info
    if is_new:
        write_metrics(run.folder, run.manifest)
        run.progress.say(describe_iteration(metrics, iterations))
    f1: float = metrics["dev"]["f1"]
    return f1


def describe_iteration(metrics: dict[str, Any], iterations: int) -> str:
    facts, count = [f"dev {metrics['dev']['f1']:.4f}"], metrics["window_instances"]
    if is_online(metrics):
        facts.append(f"mistakes in {metrics['mistakes'][-1]:,} of {count:,} sentences")
    else:
        facts.append(f"{count:,} instances")
    if metrics["alpha_dropped"]:
        facts.append(f"{metrics['alpha_dropped'] / count:.1%} dropped by alpha")
    if metrics["roll_outs"]:
        facts.append(f"{metrics['roll_outs'] / max(metrics['instances'], 1):.1f} roll-outs a state")
    facts.append(clock(sum(metrics["seconds"].values())))
    return f"{metrics['part']} iteration {metrics['iteration']}/{iterations}: {', '.join(facts)}".lstrip()
