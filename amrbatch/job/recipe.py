"""What a parser gives the stage runner, and the last stage, which all parsers share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.job.keys.job import Job
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.store.models import MODEL, write_model


class Outcome(NamedTuple):
    """What a finished run reports."""

    model: Path
    scores: dict[str, float]  # by what they measure, such as "dev Smatch"
    notes: list[str]
    command: str | None  # the amrbatch command that uses the model, such as "parse"


class Recipe(NamedTuple):
    schema: type[Job]
    train: Callable[[Run, Any, Mapping[str, str]], Outcome]
    """Takes the run, a job of that schema, and the checksum of each of the job's `inputs`."""


def model_stage(run: Run, job: Job, depends: object, content: Callable[[], Mapping[str, Any]]) -> Stage:
    """Write `model.amrb`, with the job's settings and no path or time."""
    path = run.folder / MODEL
    settings = job.settings()

    def make(_table: str) -> dict[str, Any]:
        return {"checksum": write_model(path, {"parser": job.parser, "settings": settings, **content()})}

    return run.stage("model", [settings, depends], make)
