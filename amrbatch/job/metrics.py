"""`metrics.jsonl`: a line for each iteration. It is written from the manifest, so no line comes twice."""

import json
from pathlib import Path
from typing import Any

from amrbatch.job.manifest import Manifest
from amrbatch.job.progress import clock
from amrbatch.store.files import write_whole

METRICS = "metrics.jsonl"


def iteration_metrics(manifest: Manifest) -> list[dict[str, Any]]:
    return [stage.info for name, stage in manifest.stages.items() if name.startswith("iteration.")]


def write_metrics(folder: Path, manifest: Manifest) -> None:
    lines = (json.dumps(metrics).encode() + b"\n" for metrics in iteration_metrics(manifest))
    write_whole(folder / METRICS, *lines)


def describe_iteration(metrics: dict[str, Any], iterations: int) -> str:
    facts = [f"dev {metrics['dev']['f1']:.4f}", f"{metrics['window_instances']:,} instances"]
    if metrics["alpha_dropped"]:
        facts.append(f"{metrics['alpha_dropped'] / metrics['window_instances']:.1%} dropped by alpha")
    if metrics["roll_outs"]:
        facts.append(f"{metrics['roll_outs'] / max(metrics['instances'], 1):.1f} roll-outs a state")
    facts.append(clock(sum(metrics["seconds"].values())))
    return f"{metrics['part']} iteration {metrics['iteration']}/{iterations}: {', '.join(facts)}".lstrip()
