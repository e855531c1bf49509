"""The LMDB environment of a run: tables of sealed records, each numbered by its sentence.

A key is the table's name, a zero byte and the number as a big-endian uint32, so a table is one range of keys.
"""

import errno
import os
import resource
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import lmdb

from amrbatch.errors import AmrbatchError, DamageError
from amrbatch.store.files import NO_ROOM, sync_folder
from amrbatch.store.records import is_intact

FIRST_MAP_SIZE = 16 << 20  # it doubles when full; a huge map would fail under `ulimit -v`
_INDEX_SIZE = 4
_DROP_BATCH = 4096
_CHECK_BATCH = 512
_UNWRITTEN_PAGES = 256  # LMDB need not write pages that it took and freed in one transaction
_NEARLY_FULL = 1 << 20

_opened: dict[Path, "Cache"] = {}


def _key(table: str, index: int) -> bytes:
    return table.encode() + b"\0" + index.to_bytes(_INDEX_SIZE)


class Cache:
    """Open a folder once in a process, and never use it across a fork."""

    def __init__(self, folder: Path, *, readonly: bool = False) -> None:
        self.folder = folder
        if not readonly:
            folder.mkdir(parents=True, exist_ok=True)
        with self._explained():
            self._env = lmdb.open(
                str(folder), map_size=FIRST_MAP_SIZE, readonly=readonly, max_readers=1024, max_spare_txns=0
            )
        _opened[folder] = self
        last_page = self._env.info()["last_pgno"]  # before the size, since another process may be writing
        if self.size() < (last_page - _UNWRITTEN_PAGES) * self._env.stat()["psize"]:
            self.close()  # reading past the end of a mapped file would kill the process
            raise DamagedCacheError("the cache is damaged (its file was cut short)", folder)

    def close(self) -> None:
        _opened.pop(self.folder, None)
        self._env.close()

    def __enter__(self) -> "Cache":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def put(self, table: str, records: Iterable[tuple[int, bytes]]) -> None:
        """Write sealed records in one durable transaction."""
        items = [(_key(table, index), sealed) for index, sealed in records]
        self._write(lambda transaction: transaction.cursor().putmulti(items))

    def delete(self, table: str, indices: Iterable[int]) -> None:
        keys = [_key(table, index) for index in indices]
        self._write(lambda transaction: [transaction.delete(key) for key in keys])

    def drop(self, table: str) -> None:
        indices = self.indices(table)
        for start in range(0, len(indices), _DROP_BATCH):
            self.delete(table, indices[start : start + _DROP_BATCH])

    def get(self, table: str, index: int) -> bytes | None:
        with self.reading() as read:
            sealed = read(table, index)
            return None if sealed is None else bytes(sealed)

    @contextmanager
    def reading(self) -> Iterator[Callable[[str, int], memoryview | None]]:
        """A function that finds a record without copying it. Neither outlasts the block, nor write in it."""
        with self._explained(), self._begin() as transaction:
            yield lambda table, index: transaction.get(_key(table, index))

    def indices(self, table: str) -> list[int]:
        prefix = table.encode() + b"\0"
        found = []
        with self._explained(), self._begin() as transaction:
            cursor = transaction.cursor()
            if cursor.set_range(prefix):
                for key in cursor.iternext(values=False):
                    if key[: len(prefix)] != prefix:
                        break
                    found.append(int.from_bytes(key[-_INDEX_SIZE:]))
        return found

    def check(self, table: str) -> tuple[list[int], list[int]]:
        """The numbers of the records that match their checksums, and of those that do not."""
        intact: list[int] = []
        damaged: list[int] = []
        indices = self.indices(table)
        for start in range(0, len(indices), _CHECK_BATCH):
            with self.reading() as read:
                for index in indices[start : start + _CHECK_BATCH]:
                    if (sealed := read(table, index)) is not None:  # a live run may just have dropped it
                        (intact if is_intact(sealed) else damaged).append(index)
            self.release()
        return intact, damaged

    def tables(self) -> list[str]:
        names = []
        with self._explained(), self._begin() as transaction:
            cursor = transaction.cursor()
            more = cursor.first()
            while more:
                name = bytes(cursor.key()[: -_INDEX_SIZE - 1])
                names.append(name.decode(errors="replace"))
                more = cursor.set_range(name + b"\1")
        return names

    def release(self) -> None:
        """Map the file anew, so that the pages read so far no longer count as this process's memory."""
        with self._explained():
            self._env.set_mapsize(self._env.info()["map_size"])

    def size(self) -> int:
        return (self.folder / "data.mdb").stat().st_size

    def compact(self) -> None:
        """Replace the file, in one step, by a copy without its free pages, and close the cache.

        No other process may have it open.
        """
        data, draft = self.folder / "data.mdb", self.folder / "data.mdb.part"
        try:
            with draft.open("wb") as file, self._explained():
                self._env.copyfd(file.fileno(), compact=True)
                os.fsync(file.fileno())
            shutil.copymode(data, draft)
            self.close()
            (self.folder / "lock.mdb").unlink(missing_ok=True)  # it counts the old file's transactions
            draft.replace(data)
        finally:
            draft.unlink(missing_ok=True)
        # Were the swap lost in a power cut, so would be all that is later written to the new file.
        sync_folder(self.folder)

    def _begin(self, *, write: bool = False) -> Any:
        while True:
            try:
                return self._env.begin(write=write, buffers=True)
            except lmdb.MapResizedError:
                self._env.set_mapsize(0)  # take the size that another process has set

    def _write(self, change: Callable[[Any], object]) -> None:
        with self._explained():
            self._env.reader_check()  # the slot of a killed reader would keep free pages from being reused
            while True:
                try:
                    with self._begin(write=True) as transaction:
                        change(transaction)
                    return
                except lmdb.MapFullError:
                    self._env.set_mapsize(2 * self._env.info()["map_size"])

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (lmdb.CorruptedError, lmdb.PageNotFoundError, lmdb.InvalidError) as error:
            raise DamagedCacheError(f"the cache is damaged ({error})", self.folder) from error
        except lmdb.Error as error:
            if code := self._lack_of_room(error):
                raise OSError(code, os.strerror(code), str(self.folder)) from error
            raise AmrbatchError(f"{self.folder}: the cache cannot be used: {error}") from error

    def _lack_of_room(self, error: lmdb.Error) -> int | None:
        for code in NO_ROOM:
            if os.strerror(code) in str(error):
                return code
        # LMDB reports a write that only partly fitted as an input/output error.
        if os.strerror(errno.EIO) in str(error):
            largest_file, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
            if largest_file != resource.RLIM_INFINITY and self.size() >= largest_file:
                return errno.EFBIG
            if shutil.disk_usage(self.folder).free < _NEARLY_FULL:
                return errno.ENOSPC
        return None


class DamagedCacheError(DamageError):
    """LMDB's own pages are damaged, and not just a record."""


@dataclass(frozen=True)
class TableWriter:
    """Where a worker puts its records. It opens the cache if this process has not, and keeps it open."""

    folder: Path
    table: str

    def __call__(self, records: Iterable[tuple[int, bytes]]) -> None:
        cache = _opened.get(self.folder) or Cache(self.folder)
        cache.put(self.table, records)
