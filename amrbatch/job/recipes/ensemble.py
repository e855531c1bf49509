"""The job of an ensemble: train each member in a run of its own, put their models into one, and parse."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.job.keys.amr import AmrData
from amrbatch.job.keys.ensemble import EnsembleJob, Member, check_member_parser
from amrbatch.job.keys.job import Job
from amrbatch.job.loading import load_parser
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import open_manifest
from amrbatch.job.runner.lock import hold
from amrbatch.job.runner.placement import remove_cache
from amrbatch.job.runner.run import Run
from amrbatch.job.running import run_job
from amrbatch.job.stages.concluding import conclude
from amrbatch.job.stages.corpora import read_corpora
from amrbatch.store.models import MODEL, find_model, read_model
from amrbatch.text.annotators import BUILTIN, stanza_content
from amrbatch.text.builtin import read_annotator

MEMBERS = "members"  # the folder of the members' runs


def train(run: Run, job: EnsembleJob, inputs: Mapping[str, str]) -> Outcome:
    members = job.read_members()
    read = read_corpora(run, job.all_corpora(), inputs, job.skip_invalid, splits=("dev", "test"))
    _check_before_training(job, members)
    models: list[Path] = []
    scores: dict[str, float] = {}
    for name, path, own in members:
        if own is None:
            models.append(find_model(path))
            continue
        models.append(run.folder / MEMBERS / name / MODEL)
        found = _train_member(run, name, own)
        scores |= {f"{name}'s {key}": found[key] for key in ("dev Smatch", "test Smatch") if key in found}
    checksums = [checksum_files([path]) for path in models]
    model = model_stage(run, job, checksums, partial(_merged_content, models))
    return conclude(run, read, model, scores, [f"members: {', '.join(member.name for member in members)}"])


def _check_before_training(job: EnsembleJob, members: Sequence[Member]) -> None:
    """So that no member is trained for an ensemble that cannot be made."""
    annotators = {} if job.annotator == BUILTIN else {Path(job.annotator): _annotator_of(job)}
    for _, path, own in members:
        if own is None:
            check_member_parser(read_model(path).get("parser"), path)
            load_parser(path)
        annotators[path] = _annotator_of(own) if own else read_annotator(path)
    _shared_annotator(annotators)


def _annotator_of(job: AmrData) -> dict[str, Any]:
    if models := job.stanza_models():
        return stanza_content(models, checksum_files(models.files))
    return job.read_annotator()


def _shared_annotator(annotators: Mapping[Path, dict[str, Any]]) -> dict[str, Any]:
    (first, annotator), *others = annotators.items()
    for path, other in others:
        if other != annotator:
            raise InputError(
                f"this member's annotator is not that of {first}, and an ensemble has only one; "
                "train all members with the same, which the key 'annotator' names",
                path,
            )
    return annotator


def _train_member(run: Run, name: str, job: Job) -> dict[str, float]:
    """Run or resume it, unless its model is there. Returns its scores."""
    folder = run.folder / MEMBERS / name
    stage, model = f"member.{name}", folder / MODEL

    def start_over(_table: str) -> dict[str, Any]:
        """Done once in the ensemble's run, and so again after --fresh."""
        if folder.exists():
            with hold(folder):
                open_manifest(folder, {"settings": job.settings(), "inputs": {}}, fresh=True)
                remove_cache(folder)
        return {}

    def make(_table: str) -> dict[str, Any]:
        run.progress.say(f"member {name}, in {folder}")
        return {
            "scores": run_job(job, folder, progress=run.progress).scores,
            "model": checksum_files([model]),
        }

    run.stage(f"begin.{name}", None, start_over)
    done = run.manifest.stages.get(stage)
    depends = [job.settings(), {key: checksum_files(files) for key, files in job.inputs().items()}]
    if done and not (model.is_file() and checksum_files([model]) == done.info["model"]):
        run.manifest.forget(stage)
    scores: dict[str, float] = run.stage(stage, depends, make).info["scores"]
    return scores


def _merged_content(models: Sequence[Path]) -> dict[str, Any]:
    contents = {path: read_model(path) for path in models}
    annotator = _shared_annotator({path: content["annotator"] for path, content in contents.items()})
    members = [{key: contents[path].get(key) for key in ("parser", "settings", "decoder")} for path in models]
    return {"annotator": annotator, "decoder": {"members": members}}


RECIPE = Recipe(EnsembleJob, train)
