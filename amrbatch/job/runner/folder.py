"""A run folder: whose it is, which job it holds, and starting it over."""

import fcntl
import getpass
import os
import shutil
import socket
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.job.parsers import ENSEMBLE
from amrbatch.job.runner.manifest import MANIFEST, STAGES, Manifest
from amrbatch.job.runner.metrics import METRICS
from amrbatch.store.files import remove_drafts
from amrbatch.store.models import MODEL

LOCK = "run.lock"
JOB = "job.yaml"
CACHE = "cache"
SCRATCH = "scratch"
PREDICTIONS = "predictions"
REPORT = "report.html"
# All that --fresh removes, besides the cache. Whatever else is in the folder stays.
_OUTPUTS = (SCRATCH, PREDICTIONS, STAGES, METRICS, MODEL, REPORT)
_LOCK_SECONDS = 0.5  # a process that only asks whether the run lives holds the lock for an instant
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
        if not _take(lock, fcntl.LOCK_EX, _LOCK_SECONDS):
            raise AmrbatchError(f"{folder} is in use by {_named_in(lock)}; wait for it, or stop it first")
        lock.truncate(0)
        lock.write(f"process {os.getpid()} of {_user()} on {socket.gethostname()}\n")
        lock.flush()
        yield


def _take(lock: IO[str], kind: int, patience: float = 0.0) -> bool:
    deadline = time.monotonic() + patience
    while True:
        try:
            fcntl.flock(lock, kind | fcntl.LOCK_NB)
            return True
        except BlockingIOError:
            if time.monotonic() >= deadline:
                return False
            time.sleep(0.02)


def _named_in(lock: IO[str]) -> str:
    lock.seek(0)
    return lock.read().strip() or "another process"


def holder_of(folder: Path) -> str | None:
    """Who holds the folder, or None if no run lives in it."""
    try:
        with (folder / LOCK).open() as lock:
            return None if _take(lock, fcntl.LOCK_SH) else _named_in(lock)
    except FileNotFoundError:
        return None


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
    # An ensemble may change, since each member's folder guards itself.
    costly = ("collect.", "epoch.", *(() if job["settings"].get("parser") == ENSEMBLE else ("member.",)))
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
