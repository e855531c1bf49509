"""The keys of a job whose task the user has written."""

import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from amrbatch.data.catalogue import SPLITS
from amrbatch.job.keys.job import Job, JobPath, Written, resolve_path, split_paths
from amrbatch.job.keys.policy import PolicyKeys
from amrbatch.store.models import find_model


def _file_and_class(value: Any) -> str:
    file, _, name = str(value).rpartition(":")
    if not file or not name.isidentifier():
        raise ValueError(f"give a file and a class in it, such as tagger.py:Tagger, not {value!r}")
    folder = value.folder if isinstance(value, Written) else Path.cwd()
    return f"{resolve_path(folder / Path(os.path.expandvars(file)).expanduser())}:{name}"


class CustomJob(PolicyKeys, Job):
    task: Annotated[str, BeforeValidator(_file_and_class)]
    train: JobPath
    dev: JobPath
    test: JobPath | None = None

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return frozenset({"task", *SPLITS, "start_from"})

    def settings(self) -> dict[str, Any]:
        return {**super().settings(), "task": self.task.rpartition(":")[2]}

    def inputs(self) -> dict[str, list[Path]]:
        inputs = {"task": [Path(self.task.rpartition(":")[0])]}
        for split, path in self.splits().items():
            inputs[split] = (
                sorted(file for file in path.rglob("*") if file.is_file()) if path.is_dir() else [path]
            )
        return inputs | ({"start_from": [find_model(self.start_from)]} if self.start_from else {})

    def splits(self) -> dict[str, Path]:
        return split_paths(self)
