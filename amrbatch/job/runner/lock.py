"""The lock that gives a run folder to one process at a time."""

import fcntl
import getpass
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.job.runner.manifest import MANIFEST, Manifest

LOCK = "run.lock"
_LOCK_SECONDS = 0.5  # a process that only asks whether the run lives holds the lock for an instant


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
