"""Files that appear whole or not at all, and archives: plain data with a version and a checksum.

An archive is `AMRB`, the format version as a little-endian uint32, the SHA-256 of the rest, and a msgpack
map. Loading one runs no code.
"""

import errno
import hashlib
import io
import os
import struct
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import msgpack

from amrbatch.errors import DamageError, InputError

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
MAGIC = b"AMRB"
ARCHIVE_VERSION = 1
_HEADER = struct.Struct("<4sI32s")
_BIN_32 = b"\xc6"  # msgpack's mark for a byte string of _BIN_32_FROM bytes or more
_BIN_32_FROM = 1 << 16
_FEW_KEYS = 64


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


def refuse_newer(version: int, supported: int, path: Path) -> None:
    if version > supported:
        raise InputError(
            f"this is format version {version}, and this amrbatch reads up to {supported}; upgrade amrbatch",
            path,
        )


def write_archive(path: Path, content: Mapping[str, Any]) -> str:
    """Returns the checksum of the content."""
    body = list(_packed(content, msgpack.Packer()))
    checksum = hashlib.sha256()
    for piece in body:
        checksum.update(piece)
    write_whole(path, _HEADER.pack(MAGIC, ARCHIVE_VERSION, checksum.digest()), *body)
    return checksum.hexdigest()


def _packed(value: Any, packer: msgpack.Packer) -> Iterator[bytes | memoryview]:
    """The bytes of `msgpack.packb`, in pieces, with no copy made of a large array."""
    if isinstance(value, Mapping) and len(value) < _FEW_KEYS:
        yield packer.pack_map_header(len(value))
        for key, item in value.items():
            yield packer.pack(key)
            yield from _packed(item, packer)
    elif isinstance(value, bytes | memoryview) and len(value) >= _BIN_32_FROM:
        yield _BIN_32 + len(value).to_bytes(4)
        yield value
    else:
        yield packer.pack(value)


def read_archive(path: Path, checksum: str | None = None) -> dict[str, Any]:
    """`checksum`, from `write_archive`, makes sure that it is that very archive."""
    with path.open("rb") as file:
        header = file.read(_HEADER.size)
        if len(header) < _HEADER.size or not header.startswith(MAGIC):
            raise DamageError("this is not a file that amrbatch wrote, or its start is damaged", path)
        _, version, digest = _HEADER.unpack(header)
        if checksum is None:
            refuse_newer(version, ARCHIVE_VERSION, path)
        body = file.read()
    if hashlib.sha256(body).digest() != digest or checksum not in (None, digest.hex()):
        raise DamageError("the file is damaged or cut short: its checksum does not match", path)
    try:
        if checksum is None:
            # A list is allocated at the length that it claims, so first see that all its items are there.
            msgpack.Unpacker(io.BytesIO(body), max_buffer_size=len(body) + 1).skip()
        content = msgpack.unpackb(body)
    except (ValueError, OverflowError, msgpack.UnpackException):
        content = None
    if not isinstance(content, dict):
        raise DamageError("the file is damaged: it does not hold a msgpack map", path)
    return content
