"""Archives: plain data with a version and a checksum.

An archive is `AMRB`, the format version as a little-endian uint32, the SHA-256 of the rest, and a msgpack
map. Loading one runs no code.
"""

import hashlib
import io
import struct
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import msgpack

from amrbatch.errors import DamageError, InputError
from amrbatch.store.files import write_whole

MAGIC = b"AMRB"
ARCHIVE_VERSION = 1
_HEADER = struct.Struct("<4sI32s")
_BIN_32 = b"\xc6"  # msgpack's mark for a byte string of _BIN_32_FROM bytes or more
_BIN_32_FROM = 1 << 16
_FEW_KEYS = 64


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
