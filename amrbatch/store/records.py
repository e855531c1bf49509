"""Records: msgpack maps whose last entry, `crc`, is the CRC-32 of all the bytes before its value.

>>> sealed = seal({"costs": b"abc", "roll_outs": 3})
>>> unseal(sealed)
{'costs': b'abc', 'roll_outs': 3}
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
_RESIDUE = zlib.crc32(bytes(_CRC_SIZE))  # the CRC-32 of any bytes that end in their own, and of no others


def seal(record: Mapping[str, Any]) -> bytes:
    body: bytes = msgpack.packb({**record, "crc": bytes(_CRC_SIZE)})[:-_CRC_SIZE]
    return body + zlib.crc32(body).to_bytes(_CRC_SIZE, "little")


def is_intact(sealed: bytes | memoryview) -> bool:
    return len(sealed) > _CRC_SIZE and zlib.crc32(sealed) == _RESIDUE


def unseal(sealed: bytes | memoryview) -> Record:
    if not is_intact(sealed):
        raise DamageError("a record does not match its checksum")
    record: Record = msgpack.unpackb(sealed)
    del record["crc"]
    return record
