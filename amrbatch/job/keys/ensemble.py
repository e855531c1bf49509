"""The keys of an ensemble, and the jobs of its members that follow from them."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BeforeValidator, Field, field_validator

from amrbatch.data.catalogue import SPLITS
from amrbatch.errors import InputError
from amrbatch.job.keys.amr import AmrData
from amrbatch.job.keys.job import OPERATIONAL, resolve_path
from amrbatch.job.keys.jobfile import BUNDLED, bundled_name, read_job
from amrbatch.job.keys.yamlfile import read_yaml
from amrbatch.job.loading import MOST_MEMBERS
from amrbatch.job.parsers import DEFAULT_PARSER, MEMBER_PARSERS
from amrbatch.store.models import MODEL, find_model
from amrbatch.text.annotators import BUILTIN

FEWEST_MEMBERS = 3
_JOB_SUFFIXES = (".yaml", ".yml")
_HANDED_DOWN = {"seed", "corpus", "corpora", *SPLITS, "skip_invalid", "stanza_dir", *(OPERATIONAL - {"name"})}
_WITH_ANNOTATOR = {"annotator", "language", "stanza_package"}


def _member_path(value: Any) -> Any:
    path = resolve_path(value)
    if not isinstance(path, Path) or path.exists():
        return path
    bundled = BUNDLED / f"{bundled_name(value)}.yaml"
    if not bundled.is_file():
        raise ValueError(f"there is no {path}; name a job file, a bundled job, a model file or a run folder")
    return bundled.resolve()


class Member(NamedTuple):
    name: str
    path: Path
    job: AmrData | None  # None for a finished model


class EnsembleJob(AmrData):
    needed_splits: ClassVar[tuple[str, ...]] = ("dev",)  # a member that is trained asks for more
    costly_stages: ClassVar[tuple[str, ...]] = ("collect.", "epoch.")  # each member's folder guards itself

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
        handed = _HANDED_DOWN | (_WITH_ANNOTATOR if self.annotator != BUILTIN else set())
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
    check_member_parser(content.get("parser", DEFAULT_PARSER), path, lines.get(("parser",)))
    job = read_job(path, keys)
    assert isinstance(job, AmrData)
    return job


def check_member_parser(parser: object, path: Path, line: int | None = None) -> None:
    if parser not in MEMBER_PARSERS:
        cure = f"name one with 'parser: {' or '.join(MEMBER_PARSERS)}'"
        raise InputError(f"'parser: {parser}' cannot be a member of an ensemble; {cure}", path, line)
