"""How a run stands, from its lock, its manifest and its heartbeat. The cache is not opened."""

import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from amrbatch.job.inspection.layout import columns, labelled
from amrbatch.job.inspection.naming import place_of, settings_of
from amrbatch.job.runner.folder import JOB, resume_command
from amrbatch.job.runner.heartbeat import read_heartbeat
from amrbatch.job.runner.lock import holder_of
from amrbatch.job.runner.manifest import Manifest
from amrbatch.job.runner.metrics import is_online, iteration_metrics
from amrbatch.job.runner.progress import clock
from amrbatch.worker.memory import show_size

_SILENCE_SECONDS = 30  # a live run beats twice a second


def read_status(folder: Path) -> dict[str, Any]:
    # The lock comes first, so that a run which ends in between is not taken for a stopped one.
    holder = holder_of(folder) if folder.is_dir() else None
    manifest = Manifest.read(folder)
    state = "finished" if manifest.outcome is not None else "alive" if holder else "stopped"
    beat = {} if state == "finished" else read_heartbeat(folder) or {}
    live = beat if state == "alive" else {}
    place = place_of(beat.get("stage") or "")
    metrics = iteration_metrics(manifest)
    peaks = [each["memory_bytes"] for each in metrics] + [beat.get("memory_bytes", 0)]
    return {
        "state": state,
        "alive": state == "alive",
        "holder": holder,
        "parser": settings_of(manifest).get("parser"),
        "stage": beat.get("stage"),
        "last_finished_stage": manifest.last_stage,
        "part": place.part if place else "",
        "iteration": place.iteration if place else None,
        "iterations": settings_of(manifest, place.part if place else "").get("iterations"),
        "done": beat.get("done"),
        "total": beat.get("total"),
        "rate": live.get("rate"),
        "stage_seconds_left": live.get("seconds_left"),
        "training_seconds_left": estimate_training(manifest, live),
        "seconds_spent": round(sum(stage.seconds for stage in manifest.stages.values()), 3),
        "seconds_since_heartbeat": max(time.time() - beat["time"], 0) if beat else None,
        "memory_bytes": live.get("memory_bytes"),
        "peak_memory_bytes": max(peaks) or None,
        "metrics": metrics,
        "set_aside": {name: [index + 1 for index in each] for name, each in manifest.set_aside.items()},
        "outcome": manifest.outcome,
        "resume": resume_command(folder) if state == "stopped" and (folder / JOB).is_file() else None,
    }


def estimate_training(manifest: Manifest, beat: Mapping[str, Any]) -> float | None:
    """Seconds until the classifier in training has had all its iterations, each as long as the last.

    Until one has ended, an iteration is taken to be as long as what is known of the first.
    """
    now = place_of(beat.get("stage") or "")
    if now is None:
        return None
    seconds = {now.iteration: 0.0}
    for name, stage in manifest.stages.items():
        place = place_of(name)
        if place and place.part == now.part and name != beat["stage"]:
            seconds[place.iteration] = seconds.get(place.iteration, 0.0) + stage.seconds
    stage_left: float = beat.get("seconds_left") or 0.0
    spent = seconds[now.iteration] + (beat["done"] / beat["rate"] if beat.get("rate") else 0.0)
    each = max(seconds.get(now.iteration - 1, 0.0), spent + stage_left)
    later: int = settings_of(manifest, now.part)["iterations"] - now.iteration
    return each * (later + 1) - spent if each else None


def describe_status(status: Mapping[str, Any]) -> Iterator[str]:
    yield from (labelled(label, text) for label, text in _facts(status) if text)
    if status["metrics"]:
        yield ""
        rows = status["metrics"]
        work = ["sentences", "mistaken"] if is_online(rows[0]) else ["instances", "alpha-dropped"]
        heading = ["classifier", "iteration", "dev F1", *work, "time", "memory", "cache"]
        unnamed = "parser" if any(row["part"] for row in rows) else ""
        yield from columns([heading, *(_row(row, unnamed) for row in rows)], left=1)
    if outcome := status["outcome"]:
        yield ""
        yield from (f"{name}: {score:.4f}" for name, score in outcome["scores"].items())
        yield from outcome["notes"]


def _facts(status: Mapping[str, Any]) -> Iterator[tuple[str, str | None]]:
    yield "state", _state(status)
    if status["outcome"] is None:  # or else its notes say the same
        yield "stage", _stage(status)
        for name, sentences in status["set_aside"].items():
            yield "set aside", f"in {name}: sentence {', '.join(map(str, sentences))}"
    times = [f"{clock(status['seconds_spent'])} in finished stages"]
    if (left := status["training_seconds_left"]) is not None:
        whose = f" for {status['part']}, besides any later classifiers" if status["part"] else ""
        times.append(f"about {clock(left)} of training left{whose}")
    yield "time", "; ".join(times)
    sizes = {"now": status["memory_bytes"], "at its peak": status["peak_memory_bytes"]}
    yield "memory", ", ".join(f"{show_size(size)} {when}" for when, size in sizes.items() if size)
    if status["state"] == "stopped":
        yield "resume", status["resume"] or "run the command that started it again"


def _state(status: Mapping[str, Any]) -> str:
    state: str = status["state"]
    silence = status["seconds_since_heartbeat"]
    if status["alive"]:
        state += f" ({status['holder']})"
    if silence is not None and (silence > _SILENCE_SECONDS or not status["alive"]):
        state += f", last heard from {clock(silence)} ago"
    return state


def _stage(status: Mapping[str, Any]) -> str:
    if status["stage"] is None:
        return f"after {status['last_finished_stage']}" if status["last_finished_stage"] else "starting"
    text: str = status["stage"]
    if status["iteration"]:
        text += f" (iteration {status['iteration']} of {status['iterations']})"
    if status["total"]:
        text += f": {status['done']:,}/{status['total']:,} sentences"
    if status["rate"]:
        text += f", {status['rate']:,.{0 if status['rate'] >= 10 else 1}f}/s"
    if status["stage_seconds_left"] is not None:
        text += f", {clock(status['stage_seconds_left'])} left"
    return text


def _row(metrics: Mapping[str, Any], unnamed: str) -> list[str]:
    count = metrics["mistakes"][-1] if is_online(metrics) else metrics["alpha_dropped"]
    return [
        metrics["part"] or unnamed,
        str(metrics["iteration"]),
        f"{metrics['dev']['f1']:.4f}",
        f"{metrics['window_instances']:,}",
        f"{count / max(metrics['window_instances'], 1):.1%}",
        clock(sum(metrics["seconds"].values())),
        show_size(metrics["memory_bytes"]),
        show_size(metrics["cache_bytes"]),
    ]
