"""Tables kept outside any run, under the hash of what they were made from, for other runs to reuse.

A file is a stream of msgpack byte strings, each a sealed record. The shelf only saves time: whatever is
missing from it, damaged or cannot be written is made again.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

import msgpack

from amrbatch.store.files import replacing
from amrbatch.store.records import is_intact

MOST_BYTES = 10**9  # beyond that, the tables that were used longest ago go
_SUFFIX = ".v1.records"


class Shelf:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def take(self, key: str) -> Iterator[bytes]:
        """The records in order, as far as they are intact."""
        path = self._folder / f"{key}{_SUFFIX}"
        with suppress(OSError, ValueError, msgpack.UnpackException), path.open("rb") as file:
            with suppress(OSError):
                path.touch()  # at once, since a caller who has all that it wants does not read on to the end
            records = msgpack.Unpacker(file)
            yield from takewhile(lambda sealed: isinstance(sealed, bytes) and is_intact(sealed), records)

    def put(self, key: str, records: Iterable[bytes]) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            with replacing(self._folder / f"{key}{_SUFFIX}", durable=False) as file:
                file.writelines(map(msgpack.packb, records))
            self._trim()

    def _trim(self) -> None:
        ours = [path for path in self._folder.iterdir() if path.name.endswith((_SUFFIX, ".part"))]
        total = 0
        for path in sorted(ours, key=lambda path: -path.stat().st_mtime):
            total += path.stat().st_size
            if total > MOST_BYTES:
                path.unlink()
