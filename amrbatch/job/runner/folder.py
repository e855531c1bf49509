"""A run folder: what it holds, for which job, and starting it over."""

import shlex
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.job.runner.manifest import STAGES, Manifest
from amrbatch.job.runner.metrics import METRICS
from amrbatch.store.files import remove_drafts, write_whole
from amrbatch.store.models import MODEL

JOB = "job.yaml"
CACHE = "cache"
SCRATCH = "scratch"
PREDICTIONS = "predictions"
REPORT = "report.html"
# All that --fresh removes, besides the cache. Whatever else is in the folder stays.
_OUTPUTS = (SCRATCH, PREDICTIONS, STAGES, METRICS, MODEL, REPORT)
_MAY_GROW = "iterations"


def open_manifest(
    folder: Path, job: dict[str, Any], *, fresh: bool, costly: tuple[str, ...] = ()
) -> Manifest:
    """The manifest of a held folder, for this job: its settings and the checksums of its inputs.

    A changed job is refused once a stage whose name starts as one of `costly` has finished. Until then
    little can be lost, so a mended corpus needs no --fresh.
    """
    manifest = Manifest(folder)
    if not fresh and manifest.path.exists():
        manifest = Manifest.read(folder)
    if manifest.job is not None and any(name.startswith(costly) for name in manifest.stages):
        changes = list(_changes(manifest.job, job))
        if changes:
            raise InputError(
                f"this run was started with another job ({'; '.join(changes)}); "
                "add --fresh to start over, or name another folder with --out",
                folder,
            )
    manifest.job = job
    manifest.outcome = None
    manifest.write()
    for name in _OUTPUTS if fresh else [SCRATCH]:
        remove(folder / name)
    for place in (folder, folder / STAGES, folder / PREDICTIONS):
        remove_drafts(place)
    return manifest


def resume_command(folder: Path) -> str:
    return shlex.join(["amrbatch", "run", str(folder / JOB), "--out", str(folder)])


def write_predictions(folder: Path, name: str, texts: Iterable[str]) -> None:
    (folder / PREDICTIONS).mkdir(exist_ok=True)
    write_whole(folder / PREDICTIONS / name, *map(str.encode, texts))


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    for name in sorted({*old["inputs"], *new["inputs"]}):
        if old["inputs"].get(name) != new["inputs"].get(name):
            yield f"{name}: the data has changed"
    yield from _changed_settings({**new.get("former", {}), **old["settings"]}, new["settings"])


def _changed_settings(old: Mapping[str, Any], new: Mapping[str, Any], group: str = "") -> Iterator[str]:
    for name, was in old.items():
        now = new.get(name)
        if isinstance(was, dict) and isinstance(now, dict):
            yield from _changed_settings(was, now, f"{group}{name}.")
        elif was != now and not (name == _MAY_GROW and isinstance(now, int) and now > was):
            yield f"{group}{name}: was {_show(was)}, is now {_show(now)}"


def _show(value: object) -> str:
    return "null" if value is None else str(value)
