"""`manifest.json`: the job that a run folder holds, and each stage that it has finished."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.store.archives import refuse_newer
from amrbatch.store.files import write_whole
from amrbatch.store.models import MODEL

MANIFEST = "manifest.json"
STAGES = "stages"
FORMAT = "amrbatch run"
RUN_VERSION = 1  # of the whole folder, with the tables in its cache


@dataclass(frozen=True)
class Stage:
    name: str
    key: str  # a hash of the stage's settings and of the keys of the stages that it reads
    seconds: float
    info: dict[str, Any]

    @property
    def table(self) -> str:
        return table_name(self.name, self.key)

    @property
    def is_dropped(self) -> bool:
        """Whether its output was removed to save room."""
        return bool(self.info.get("dropped"))


def archive_path(folder: Path, stage: str) -> Path:
    """The file of a stage that has a "checksum" in its `info`."""
    return folder / MODEL if stage == "model" else folder / STAGES / f"{stage}.bin"


def table_name(name: str, key: str) -> str:
    """With the key in its name, a table cannot answer for other inputs, even when half written."""
    return f"{name}@{key[:16]}"


def stage_key(name: str, depends: object) -> str:
    """`depends` is JSON data, in which a `Stage` stands for what it made."""

    def identify(stage: Stage) -> str:
        checksum: str = stage.info.get("checksum", stage.key)
        return checksum

    text = json.dumps([name, depends], sort_keys=True, default=identify)
    return hashlib.sha256(text.encode()).hexdigest()


class Manifest:
    """Every change is on disk before its method returns."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / MANIFEST
        self.outcome: dict[str, Any] | None = None  # the scores and notes of a run that has finished
        self.job: dict[str, Any] | None = None  # its settings, and the checksums of its inputs
        self.stages: dict[str, Stage] = {}

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        manifest = cls(folder)
        if not manifest.path.is_file():
            raise InputError(f"this is not a run folder: it has no {MANIFEST}", folder)
        try:
            content = json.loads(manifest.path.read_bytes())
            if content["format"] != FORMAT:
                raise ValueError
            refuse_newer(content["version"], RUN_VERSION, manifest.path)
            manifest.job = content["job"]
            manifest.outcome = content.get("outcome")
            manifest.stages = {name: Stage(name, **stage) for name, stage in content["stages"].items()}
        except (ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                "this is not the manifest of an amrbatch run, or it is damaged", manifest.path
            ) from None
        return manifest

    @property
    def last_stage(self) -> str | None:
        """The name of the one that finished last."""
        return next(reversed(self.stages), None)

    @property
    def set_aside(self) -> dict[str, list[int]]:
        """The positions, from 0, of the sentences on which each stage failed."""
        stages = self.stages.items()
        return {name: stage.info["set_aside"] for name, stage in stages if "set_aside" in stage.info}

    @property
    def seconds_by_kind(self) -> dict[str, float]:
        """A stage's kind is the first part of its name."""
        seconds: dict[str, float] = {}
        for name, stage in self.stages.items():
            kind = name.partition(".")[0]
            seconds[kind] = seconds.get(kind, 0.0) + stage.seconds
        return seconds

    def record(self, stage: Stage) -> None:
        self.stages[stage.name] = stage
        self.write()

    def mark_dropped(self, stages: Iterable[Stage]) -> None:
        """Call this before removing their output, so that a kill leaves no stage that claims what is gone."""
        kept = [stage for stage in stages if not stage.is_dropped]
        for stage in kept:
            stage.info["dropped"] = True
        if kept:
            self.write()

    def forget(self, name: str) -> None:
        self.stages.pop(name, None)
        self.write()

    def write(self) -> None:
        """With a line for each stage. This follows every stage, and `json`'s own indenting is slow."""
        stages = {
            name: json.dumps({"key": stage.key, "seconds": stage.seconds, "info": stage.info})
            for name, stage in self.stages.items()
        }
        head = {"format": FORMAT, "version": RUN_VERSION, "job": self.job}
        content = {key: json.dumps(value) for key, value in head.items()}
        content |= {"stages": _json_object(stages, " "), "outcome": json.dumps(self.outcome)}
        write_whole(self.path, _json_object(content, "").encode(), b"\n")


def _json_object(encoded: Mapping[str, str], indent: str) -> str:
    """From values that are JSON already, each on a line of its own."""
    lines = ",".join(f"\n{indent} {json.dumps(key)}: {value}" for key, value in encoded.items())
    return f"{{{lines}\n{indent}}}"
