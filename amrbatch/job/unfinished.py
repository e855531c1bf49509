"""An output file in the making, which a kill at any instant leaves fit to resume.

Until it is whole, `FILE` is a folder `FILE.unfinished` with two files. `pieces` is the output so far.
`progress.json` says which job that is for, and how much of it is known to be on the disk.
"""

import fcntl
import json
import logging
import os
import shutil
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from amrbatch.errors import InputError
from amrbatch.store.files import remove_drafts, sync_folder, write_whole

VERSION = 1
_READ_BYTES = 2**20

logger = logging.getLogger(__name__)


class Unfinished:
    """`job` stands for all that the output depends on, the input aside. One process holds it at a time."""

    def __init__(self, path: Path, job: str) -> None:
        self._path = path.resolve() if path.is_symlink() else path
        self.folder = self._path.with_name(f"{self._path.name}.unfinished")
        self._pieces, self._progress = self.folder / "pieces", self.folder / "progress.json"
        self._job = job
        self._crc = 0
        if not self._path.parent.is_dir():
            raise InputError("no such folder; make it, or name another output file", self._path.parent)
        self.folder.mkdir(exist_ok=True)
        self._file = self._pieces.open("a+b")
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._file.close()
            raise InputError("another amrbatch is writing this file; wait, or name another", path) from None
        remove_drafts(self.folder)
        for weights in self.folder.glob("amrbatch-*"):  # which killed workers had shared
            shutil.rmtree(weights)

    def resume(self) -> dict[str, Any] | None:
        """Go back to the last `save` and return its notes, or else start again."""
        try:
            saved = json.loads(self._progress.read_bytes())
            if (saved["version"], saved["job"]) != (VERSION, self._job):
                self.restart("the model, the options or amrbatch itself has changed")
            elif self._keep(saved["bytes"]) != (saved["bytes"], saved["crc"]):
                self.restart("what was written is damaged")
            else:
                return dict(saved["notes"])
        except FileNotFoundError:
            self.restart()
        except (ValueError, LookupError, TypeError):
            self.restart("the record of progress is damaged")
        return None

    def restart(self, reason: str | None = None) -> None:
        if reason:
            logger.warning("%s: %s, so the job starts again", self._path, reason)
        self._progress.unlink(missing_ok=True)
        self._keep(0)

    def write(self, content: bytes) -> None:
        self._file.write(content)
        self._crc = zlib.crc32(content, self._crc)

    def save(self, notes: dict[str, Any]) -> None:
        self._sync()
        saved = {"version": VERSION, "job": self._job, "bytes": self._file.tell(), "crc": self._crc}
        write_whole(self._progress, json.dumps({**saved, "notes": notes}).encode())

    def finish(self, assemble: Callable[[IO[bytes]], Iterable[bytes]] | None = None) -> None:
        """Make the file appear: the pieces as they are, or what `assemble` makes of them."""
        self._sync()
        whole = self._pieces
        if assemble:
            whole = self.folder / "whole"
            with whole.open("wb") as file:
                file.writelines(assemble(self._file))
                file.flush()
                os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(self._path, whole)
        whole.replace(self._path)
        sync_folder(self._path.parent)
        self._progress.unlink(missing_ok=True)

    def close(self) -> None:
        """The folder stays only if there is something to resume."""
        with suppress(OSError):
            if not self._progress.exists():
                self._pieces.unlink(missing_ok=True)
                self.folder.rmdir()
        with suppress(OSError):  # a full disk has been reported already
            self._file.close()

    def _sync(self) -> None:
        self._file.flush()
        os.fsync(self._file.fileno())

    def _keep(self, size: int) -> tuple[int, int]:
        """Cut the pieces to `size` bytes at most. Returns their size and CRC."""
        self._file.truncate(min(size, self._file.seek(0, os.SEEK_END)))
        self._file.seek(0)
        self._crc = 0
        while chunk := self._file.read(_READ_BYTES):
            self._crc = zlib.crc32(chunk, self._crc)
        return self._file.tell(), self._crc
