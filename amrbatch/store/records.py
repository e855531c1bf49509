"""Records: msgpack maps whose last entry, `crc`, is the CRC-32 of all the bytes before its value.

>>> sealed = seal({"costs": b"abc", "roll_outs": 3})
>>> unseal(sealed)
{'costs': b'abc', 'roll_outs': 3}
>>> bytes(view(memoryview(sealed))["costs"])
b'abc'
"""

import zlib
from collections.abc import Mapping
from typing import Any

import msgpack

from amrbatch.errors import DamageError

Record = dict[str, Any]
FAILED = "failed"
"""The only key in the record of a sentence that was set aside. Later stages pass it on."""

_CRC_SIZE = 4
# For each first byte of a msgpack value that `view` reads, the number of bytes that give its length or value.
_BINARY = {0xC4: 1, 0xC5: 2, 0xC6: 4}
_UNSIGNED = {0xCC: 1, 0xCD: 2, 0xCE: 4, 0xCF: 8}
_FIXINT_LIMIT = 0x80


def seal(record: Mapping[str, Any]) -> bytes:
    body: bytes = msgpack.packb({**record, "crc": bytes(_CRC_SIZE)})[:-_CRC_SIZE]
    return body + zlib.crc32(body).to_bytes(_CRC_SIZE, "little")


def is_intact(sealed: bytes | memoryview) -> bool:
    body, crc = memoryview(sealed)[:-_CRC_SIZE], sealed[-_CRC_SIZE:]
    return len(body) > 0 and zlib.crc32(body) == int.from_bytes(crc, "little")


def _check(sealed: bytes | memoryview) -> None:
    if not is_intact(sealed):
        raise DamageError("a record does not match its checksum")


def unseal(sealed: bytes | memoryview) -> Record:
    _check(sealed)
    record: Record = msgpack.unpackb(sealed)
    del record["crc"]
    return record


def view(sealed: memoryview) -> Record:
    """Like `unseal`, but the arrays of a record of arrays and counts are slices of `sealed`, not copies."""
    _check(sealed)
    record: Record = {}
    position = 1
    for _ in range((sealed[0] & 0x0F) - 1):
        start = position + 1
        position = start + (sealed[position] & 0x1F)
        name = str(sealed[start:position], "ascii")
        marker = sealed[position]
        width = _BINARY.get(marker) or _UNSIGNED.get(marker) or 0
        if not width and marker >= _FIXINT_LIMIT:
            return unseal(sealed)
        start = position + 1 + width
        value = int.from_bytes(sealed[position + 1 : start]) if width else marker
        position = start + value if marker in _BINARY else start
        record[name] = sealed[start:position] if marker in _BINARY else value
    return record
