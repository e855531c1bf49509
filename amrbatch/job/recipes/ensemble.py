"""The job of an ensemble: train each member in a run of its own, put their models into one, and parse."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BeforeValidator, Field, field_validator

from amrbatch.errors import InputError
from amrbatch.job.keys.amr import AmrData
from amrbatch.job.keys.job import OPERATIONAL, Job, resolve_path
from amrbatch.job.keys.jobfile import BUNDLED, read_job, read_yaml
from amrbatch.job.loading import MOST_MEMBERS, load_parser
from amrbatch.job.parsers import DEFAULT_PARSER, MEMBER_PARSERS
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import hold, open_manifest
from amrbatch.job.runner.placement import remove_cache
from amrbatch.job.runner.run import Run
from amrbatch.job.running import run_job
from amrbatch.job.stages.amr import conclude
from amrbatch.job.stages.corpora import SPLITS, read_corpora
from amrbatch.store.models import MODEL, find_model, read_model
from amrbatch.text.annotators import BUILTIN, stanza_content
from amrbatch.text.builtin import read_annotator

MEMBERS = "members"  # the folder of the members' runs
FEWEST_MEMBERS = 3

_JOB_SUFFIXES = (".yaml", ".yml")
_HANDED_DOWN = {"seed", "corpus", "corpora", *SPLITS, "skip_invalid", "stanza_dir", *(OPERATIONAL - {"name"})}
_ANNOTATOR_KEYS = {"annotator", "language", "stanza_package"}


def _member_path(value: Any) -> Any:
    path = resolve_path(value)
    if not isinstance(path, Path) or path.exists():
        return path
    bundled = BUNDLED / f"{str(value).removeprefix('jobs/').removesuffix('.yaml')}.yaml"
    if not bundled.is_file():
        raise ValueError(f"there is no {path}; name a job file, a bundled job, a model file or a run folder")
    return bundled.resolve()


class Member(NamedTuple):
    name: str
    path: Path
    job: AmrData | None  # None for a finished model


class EnsembleJob(AmrData):
    needed_splits: ClassVar[tuple[str, ...]] = ("dev",)  # a member that is trained asks for more

    members: Annotated[
        tuple[Annotated[Path, BeforeValidator(_member_path)], ...], Field(validate_default=True)
    ] = ()
    iterations: Annotated[int, Field(ge=1)] | None = None

    @field_validator("members", mode="before")
    @classmethod
    def _can_vote(cls, members: Any) -> Any:
        if not isinstance(members, list | tuple) or not FEWEST_MEMBERS <= len(members) <= MOST_MEMBERS:
            raise ValueError(
                f"list {FEWEST_MEMBERS} to {MOST_MEMBERS} jobs or models, such as [turbo, joint, dagger]"
            )
        return members

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return super().input_keys() | {"members"}

    def inputs(self) -> dict[str, list[Path]]:
        return super().inputs() | {
            f"members.{name}": [path if job else find_model(path)] for name, path, job in self.read_members()
        }

    def model_bytes(self) -> int:
        return max((job.model_bytes() for _, _, job in self.read_members() if job), default=0)

    def read_members(self) -> list[Member]:
        """A job file that is named again gets the next seed, or it would only give the same model."""
        handed = _HANDED_DOWN | (_ANNOTATOR_KEYS if self.annotator != BUILTIN else set())
        keys = self.model_dump(mode="json", include=handed | ({"iterations"} if self.iterations else set()))
        members: dict[str, Member] = {}
        repeats: Counter[Path] = Counter()
        for path in self.members:
            name = stem = re.sub(r"[^\w-]", "-", (path.parent if path.name == MODEL else path).stem)
            while name in members:
                name = f"{stem}-{int(name[len(stem) + 1 :] or 1) + 1}"
            is_job = path.suffix.lower() in _JOB_SUFFIXES and not path.is_dir()
            job = _read_member(path, keys | {"seed": self.seed + repeats[path]}) if is_job else None
            members[name] = Member(name, path, job)
            repeats[path] += 1
        return list(members.values())


def _read_member(path: Path, keys: Mapping[str, Any]) -> AmrData:
    content, lines = read_yaml(path)
    _check_parser(content.get("parser", DEFAULT_PARSER), path, lines.get(("parser",)))
    job = read_job(path, keys)
    assert isinstance(job, AmrData)
    return job


def _check_parser(parser: object, path: Path, line: int | None = None) -> None:
    if parser not in MEMBER_PARSERS:
        cure = f"name one with 'parser: {' or '.join(MEMBER_PARSERS)}'"
        raise InputError(f"'parser: {parser}' cannot be a member of an ensemble; {cure}", path, line)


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
    outcome = conclude(run, read, model, [f"members: {', '.join(member.name for member in members)}"])
    return outcome._replace(scores=scores | outcome.scores)


def _check_before_training(job: EnsembleJob, members: Sequence[Member]) -> None:
    """So that no member is trained for an ensemble that cannot be made."""
    annotators = {} if job.annotator == BUILTIN else {Path(job.annotator): _annotator_of(job)}
    for _, path, own in members:
        if own is None:
            _check_parser(read_model(path).get("parser"), path)
            load_parser(path)
        annotators[path] = _annotator_of(own) if own else read_annotator(path)
    _shared_annotator(annotators)


def _annotator_of(job: AmrData) -> dict[str, Any]:
    if models := job.stanza_models():
        return stanza_content(models, checksum_files(models.files))
    return read_annotator(None if job.annotator == BUILTIN else Path(job.annotator))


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
