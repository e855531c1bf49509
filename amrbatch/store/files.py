"""Files that appear whole or not at all."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def write_whole(path: Path, *parts: bytes | memoryview, durable: bool = True) -> None:
    """Replace a file in one step. A `durable` one also outlasts a power cut."""
    with replacing(path, durable=durable) as file:
        file.writelines(parts)


@contextmanager
def open_output(path: Path) -> Iterator[IO[bytes]]:
    """For a path that the user names. A file appears whole; a link, a pipe or a device is written to."""
    in_place = path.is_symlink() or (path.exists() and not path.is_file())
    with _blaming(path), path.open("wb") if in_place else replacing(path, durable=False) as file:
        yield file


@contextmanager
def _blaming(path: Path, draft: Path | None = None) -> Iterator[None]:
    """An error that names no file, or only the draft, is made to name `path`."""
    try:
        yield
    except OSError as error:
        if error.filename in (None, str(draft or path)):
            error.filename = str(path)
        raise


@contextmanager
def replacing(path: Path, *, durable: bool) -> Iterator[IO[bytes]]:
    """`write_whole`, for content that comes piece by piece. Several processes may write one path."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with _blaming(path, draft):
            with draft.open("wb") as file:
                yield file
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    if durable:
        sync_folder(path.parent)


def sync_folder(path: Path) -> None:
    folder = os.open(path, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def remove_drafts(folder: Path) -> None:
    """What `write_whole` had begun in a process that was killed."""
    for draft in folder.glob(".*.[0-9]*.part"):
        draft.unlink(missing_ok=True)
