"""Runs of a job with some keys changed, which share the stages that those keys do not touch."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from amrbatch.job.runner.manifest import Manifest
from amrbatch.store.models import MODEL
from ops.bench.measuring import amrbatch_command, scores_of


class Variant(NamedTuple):
    model: Path
    dev: Path  # its predictions
    scores: dict[str, float]


class Variants:
    """Each is made once, and all in one run folder."""

    def __init__(self, job: Path, root: Path, flags: Sequence[object]) -> None:
        self._root, self._folder = root, root / "run"
        self._command = amrbatch_command("run", job, "--out", self._folder, *flags)
        self._done: dict[tuple[str, ...], Variant] = {}

    def run(self, changes: dict[str, object]) -> Variant:
        settings = tuple(f"--set={key}={value}" for key, value in changes.items())
        if settings not in self._done:
            subprocess.run([*self._command, *settings], stdout=subprocess.DEVNULL, check=True)
            kept = self._root / str(len(self._done))
            self._done[settings] = Variant(
                shutil.copyfile(self._folder / MODEL, kept.with_suffix(".amrb")),
                shutil.copyfile(self._folder / "predictions" / "dev.amr", kept.with_suffix(".amr")),
                scores_of(self._folder),
            )
            manifest = Manifest.read(self._folder)
            manifest.job = None  # any job may come next, and makes again only the stages whose inputs change
            manifest.write()
        return self._done[settings]
