"""The stage runner.

A parser's recipe is a plain function that asks for its stages in order. A stage that the manifest lists is
skipped, so calling the recipe again resumes the run. Output is loaded only when a later stage needs it. If
it proves missing or damaged, `LostOutputError` takes its stage off the manifest and the recipe starts again.
"""

import hashlib
import logging
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from amrbatch.errors import AmrbatchError, DamageError
from amrbatch.job.runner.audit import audit
from amrbatch.job.runner.checksums import source_checksum
from amrbatch.job.runner.manifest import Manifest, Stage, archive_path, stage_key, table_name
from amrbatch.job.runner.progress import Advance, Progress, Tally
from amrbatch.store.archives import read_archive, write_archive
from amrbatch.store.cache import Cache, TableWriter
from amrbatch.store.records import FAILED, Record, is_intact, seal, unseal
from amrbatch.store.shelf import Shelf
from amrbatch.worker.memory import MemoryGuard, Pressure
from amrbatch.worker.sealed import RecordWork, Sealed
from amrbatch.worker.units import Executor, Failure, Item

logger = logging.getLogger(__name__)

T = TypeVar("T")

_WRITE_BATCH = 1024
_REMAKES = 4


class LostOutputError(Exception):
    def __init__(self, stage: Stage, damage: str | None = None) -> None:
        super().__init__(stage.name)
        self.stage = stage
        self.damage = damage or (None if stage.is_dropped else "its output is missing")


class _Items:
    """Records that are read only when a worker is ready for them, though their number is known."""

    def __init__(self, indices: Sequence[int], read: Callable[[int], bytes]) -> None:
        self._indices = indices
        self._read = read

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[Item]:
        return ((index, self._read(index)) for index in self._indices)


class Means(NamedTuple):
    """How a run does its work. None of it has any effect on the results."""

    executor: Executor
    guard: MemoryGuard
    progress: Progress
    shelf: Shelf | None = None
    keeps_instances: bool = True  # even those that have left the window


class Run:
    def __init__(self, manifest: Manifest, cache: Cache, means: Means) -> None:
        self.folder = manifest.folder
        self.manifest = manifest
        self.cache = cache
        self.executor, self.guard, self.progress, self._shelf, self.keeps_instances = means
        self.current: str | None = None  # the stage that is being made
        self.tally: Tally | None = None

    def mend(self) -> None:
        """Check what the folder holds. What is lost altogether is made again only if it is needed."""
        damage = list(audit(self.manifest, self.cache))
        if damage:
            others = f", and {len(damage) - 1} more stages have lost output" if len(damage) > 1 else ""
            logger.warning("stage %s: %s%s; making it again", damage[0].stage.name, damage[0].problem, others)
        for stage, _, is_total in damage:
            if is_total and stage.name.startswith(("collect.", "learn.")):
                self.discard(stage)
            else:
                self.manifest.forget(stage.name)

    def complete(self, recipe: Callable[["Run"], T]) -> T:
        """Call the recipe until it gets through."""
        remakes: Counter[str] = Counter()
        while True:
            try:
                return recipe(self)
            except LostOutputError as lost:
                name = lost.stage.name
                if lost.damage:
                    logger.warning("stage %s: %s; making it again", name, lost.damage)
                    remakes[name] += 1
                if remakes[name] > _REMAKES:
                    raise AmrbatchError(f"stage {name} keeps being damaged; check the disk") from None
                self.manifest.forget(name)

    def stage(self, name: str, depends: object, make: Callable[[str], dict[str, Any]]) -> Stage:
        """Unless it is finished, call `make` with the name of its table. What that returns is its `info`."""
        key = stage_key(name, depends)
        stage = self.manifest.stages.get(name)
        if stage is not None and stage.key == key:
            return stage
        if stage is not None:
            self.discard(stage)
            self.manifest.forget(name)
        self.current = name
        start = time.monotonic()
        info = make(table_name(name, key))
        stage = Stage(name, key, round(time.monotonic() - start, 3), info)
        self.manifest.record(stage)
        self._keep_within_limit()
        return stage

    def _keep_within_limit(self) -> None:
        if self.guard.pressure() is Pressure.OVER:
            self.executor.close()  # idle workers are started again when they are needed
            if self.guard.pressure(fresh=True) is Pressure.OVER:
                raise self.guard.exceeded()

    def discard(self, stage: Stage) -> None:
        """Free the room of a stage's output. It is made again if it is ever needed."""
        self.manifest.mark_dropped([stage])
        self.cache.drop(stage.table)
        self._archive(stage.name).unlink(missing_ok=True)

    @contextmanager
    def tracking(self, name: str, total: int, done: int = 0) -> Iterator[Advance]:
        self.tally = tally = Tally(name, total, done)
        with self.progress.show(tally) as update:

            def advance(count: int) -> None:
                tally.done += count
                update()

            yield advance

    # Stages that make one file.

    def save(self, name: str, depends: object, content: Callable[[], Mapping[str, Any]]) -> Stage:
        return self.stage(name, depends, lambda _: self.write(name, content()))

    def write(self, name: str, content: Mapping[str, Any]) -> dict[str, Any]:
        """Write the file of the stage `name`. Returns what its `info` must hold for `load`."""
        self._archive(name).parent.mkdir(exist_ok=True)
        return {"checksum": write_archive(self._archive(name), content)}

    def load(self, stage: Stage) -> dict[str, Any]:
        try:
            return read_archive(self._archive(stage.name), stage.info["checksum"])
        except FileNotFoundError:
            raise LostOutputError(stage) from None
        except DamageError:
            raise LostOutputError(stage, "its file does not match its checksum") from None

    def _archive(self, name: str) -> Path:
        return archive_path(self.folder, name)

    # Stages that make a table, with one record for each sentence.

    def put(self, name: str, depends: object, records: Callable[[], Iterable[Record]]) -> Stage:
        """A table that this process makes."""
        return self.stage(name, depends, lambda table: self.fill(table, records()))

    def fill(self, table: str, records: Iterable[Record]) -> dict[str, Any]:
        """Write a table. Returns what its stage's `info` must hold for `records`."""
        return {"count": self._write(table, map(seal, records))}

    def _write(self, table: str, sealed: Iterable[bytes]) -> int:
        numbered = enumerate(sealed)
        count = 0
        while batch := list(islice(numbered, _WRITE_BATCH)):
            self.cache.put(table, batch)
            count += len(batch)
        return count

    def map(self, name: str, source: Stage, depends: object, work: Callable[[], RecordWork]) -> Stage:
        """A table that the workers make, each record from that of `source`. Those already there stay."""
        return self.stage(name, [source, depends], lambda table: self._map(name, table, source, work))

    def map_or_reuse(
        self, name: str, source: Stage, depends: object, work: Callable[[], RecordWork]
    ) -> Stage:
        """Like `map`, but any run that makes the same from the same records shares it through the shelf."""
        shelf = self._shelf
        if shelf is None:
            return self.map(name, source, depends, work)

        def make(table: str) -> dict[str, Any]:
            content = hashlib.sha256()
            for sealed in self._all_sealed(source):
                content.update(sealed)
            key = stage_key(name.partition(".")[0], [content.hexdigest(), depends, source_checksum()])
            reused = self._write(table, islice(shelf.take(key), source.info["count"]))
            if reused == source.info["count"]:
                self.progress.say(f"{name}: reused from an earlier run")
                return {"count": reused, "reused": True}
            info = self._map(name, table, source, work)
            if "set_aside" not in info:
                shelf.put(key, (self.cache.get(table, index) or b"" for index in range(info["count"])))
            return info

        return self.stage(name, [source, depends], make)

    def _map(self, name: str, table: str, source: Stage, work: Callable[[], RecordWork]) -> dict[str, Any]:
        count = source.info["count"]
        intact, _ = self.cache.check(table)
        missing = sorted(set(range(count)).difference(intact))
        items = _Items(missing, partial(self._sealed, source))
        failures = {}
        with self.tracking(name, count, count - len(missing)) as advance:
            for index, result in self.executor.run(
                Sealed(work()), items, TableWriter(self.cache.folder, table)
            ):
                if isinstance(result, Failure):
                    failures[index] = result.reason
                advance(1)
        noted = set_aside(name, failures, count)
        for index, reason in failures.items():
            self.cache.put(table, [(index, seal({FAILED: reason}))])
        self.cache.release()
        return {"count": count, **noted}

    def _all_sealed(self, stage: Stage) -> Iterator[bytes]:
        return (self._sealed(stage, index) for index in range(stage.info["count"]))

    def _sealed(self, stage: Stage, index: int) -> bytes:
        sealed = self.cache.get(stage.table, index)
        if sealed is None:
            raise LostOutputError(stage)
        if not is_intact(sealed):
            raise damaged_record(stage, index)
        return sealed

    def records(self, stage: Stage) -> Iterator[Record]:
        """Every record of a table, in order. That of a sentence which was set aside holds only FAILED."""
        return map(unseal, self._all_sealed(stage))

    def record(self, stage: Stage, index: int) -> Record:
        return unseal(self._sealed(stage, index))

    def good_records(self, stage: Stage) -> Iterator[Record]:
        return (record for record in self.records(stage) if FAILED not in record)


def set_aside(name: str, failures: Mapping[int, str], count: int) -> dict[str, Any]:
    """Warn of the sentences on which a stage failed, or stop if most did. Returns a part of its `info`."""
    if len(failures) > max(count // 2, 1):
        reason = next(iter(failures.values()))
        raise AmrbatchError(f"stage {name} failed on {len(failures)} of {count} sentences: {reason}")
    for index, reason in sorted(failures.items()):
        logger.warning("stage %s: sentence %d is set aside: %s", name, index + 1, reason)
    return {"set_aside": sorted(failures)} if failures else {}


def damaged_record(stage: Stage, index: int) -> LostOutputError:
    return LostOutputError(stage, f"the record of sentence {index + 1} does not match its checksum")
