"""A run folder: whose it is, which job it holds, and starting it over."""

import fcntl
import getpass
import os
import shutil
import socket
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.job.manifest import MANIFEST, Manifest

LOCK = "run.lock"
JOB = "job.yaml"
CACHE = "cache"
SCRATCH = "scratch"
PREDICTIONS = "predictions"
# All that --fresh removes. Whatever else the user has put in the folder stays.
_OUTPUTS = (CACHE, SCRATCH, PREDICTIONS, "stages", "metrics.jsonl", "model.amrb", "report.html")
_MAY_GROW = "iterations"


@contextmanager
def hold(folder: Path) -> Iterator[None]:
    """Make the folder if need be, and keep other runs out. The system frees the lock of a dead holder."""
    if folder.exists() and not (folder / MANIFEST).exists():
        if not folder.is_dir():
            raise InputError("this is a file; --out takes a folder", folder)
        if any(entry.name != LOCK and not entry.name.startswith(".") for entry in folder.iterdir()):
            raise InputError("this folder is not empty and is not a run; name another with --out", folder)
    elif folder.exists() and not (folder / LOCK).exists():
        Manifest.read(folder)  # leave no lock file beside some other program's manifest
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / LOCK).open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            holder = lock.read().strip() or "another process"
            raise AmrbatchError(
                f"{folder} is in use by {holder}; stop that run, or use another --out"
            ) from None
        lock.truncate(0)
        lock.write(f"process {os.getpid()} of {_user()} on {socket.gethostname()}\n")
        lock.flush()
        yield


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container may run under a number that has no name
        return f"user {os.getuid()}"


def open_manifest(folder: Path, job: dict[str, Any], *, fresh: bool) -> Manifest:
    """The manifest of a held folder, for this job: its settings and the checksums of its inputs."""
    manifest = Manifest(folder)
    if not fresh and manifest.path.exists():
        manifest = Manifest.read(folder)
    # Until training starts nothing costly can be lost, so a mended corpus needs no --fresh.
    if manifest.job is not None and any(name.startswith("collect.") for name in manifest.stages):
        changes = list(_changes(manifest.job, job))
        if changes:
            raise InputError(
                f"this run was started with another job ({'; '.join(changes)}); "
                "add --fresh to start over, or name another folder with --out",
                folder,
            )
    manifest.job = job
    manifest.write()
    for name in _OUTPUTS if fresh else [SCRATCH]:
        remove(folder / name)
    return manifest


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    for name in sorted({*old["inputs"], *new["inputs"]}):
        if old["inputs"].get(name) != new["inputs"].get(name):
            yield f"{name}: the data has changed"
    yield from _changed_settings(old["settings"], new["settings"])


def _changed_settings(old: Mapping[str, Any], new: Mapping[str, Any], group: str = "") -> Iterator[str]:
    for name, was in old.items():
        now = new.get(name)
        if isinstance(was, dict) and isinstance(now, dict):
            yield from _changed_settings(was, now, f"{group}{name}.")
        elif was != now and not (name == _MAY_GROW and isinstance(now, int) and now > was):
            yield f"{group}{name}: was {_show(was)}, is now {_show(now)}"


def _show(value: object) -> str:
    return "null" if value is None else str(value)
