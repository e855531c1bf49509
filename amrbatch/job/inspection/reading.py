"""Reading the cache of a run that may be live: each record in a transaction of its own."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from amrbatch.errors import AmrbatchError, DamageError, InputError
from amrbatch.job.inspection.naming import place_of, settings_of, without_instances
from amrbatch.job.runner.folder import CACHE, resume_command
from amrbatch.job.runner.manifest import Manifest, Stage, archive_path
from amrbatch.job.stages.epoch import counter_index
from amrbatch.store.archives import read_archive
from amrbatch.store.cache import Cache
from amrbatch.store.records import FAILED, Record, is_intact, unseal

if TYPE_CHECKING:
    from amrbatch.amr.transition.replay import Replayer

_RELEASE_BYTES = 32 << 20


class DroppedError(AmrbatchError):
    """The live run has dropped what was being read."""


class Collection(NamedTuple):
    """E_n: the instances that one iteration collected."""

    part: str
    iteration: int
    stage: Stage
    counted: Stage | None  # the last epoch that still has their alpha counters


@contextmanager
def guarded_cache(folder: Path, *, alone: bool = False) -> Iterator[Path]:
    """The folder of the cache. Whoever replaces its file must be `alone`; readers wait for that to end."""
    path = folder / CACHE
    if not (path / "data.mdb").is_file():
        where = (
            f" (it links to {path.readlink()}, which may be on another machine)" if path.is_symlink() else ""
        )
        raise InputError(f"this run has no cache{where}; running the job makes it", folder)
    handle = os.open(path, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB if alone else fcntl.LOCK_SH)
        except BlockingIOError:
            raise AmrbatchError(f"{folder}: another command is reading the cache; wait for it") from None
        yield path
    finally:
        os.close(handle)


@contextmanager
def open_reader(folder: Path) -> Iterator["Reader"]:
    Manifest.read(folder)  # a folder that is no run is told so, and not that it lacks a cache
    with guarded_cache(folder) as path, Cache(path, readonly=True) as cache:
        yield Reader(Manifest.read(folder), cache)


class Reader:
    """Knows the stages that were finished when it was opened."""

    def __init__(self, manifest: Manifest, cache: Cache) -> None:
        self.folder = manifest.folder
        self.manifest = manifest
        self.cache = cache
        self._mapped = 0

    def collections(self) -> list[Collection]:
        """All that were made, in order, with those that have been dropped since."""
        places = [(place, stage) for name, stage in self.manifest.stages.items() if (place := place_of(name))]
        counted = {
            (place.part, iteration): stage
            for place, stage in sorted(places, key=lambda pair: pair[0])
            if place.kind == "learn" and not stage.is_dropped
            for iteration in stage.info["counted"]
        }
        parts = list(dict.fromkeys(place.part for place, _ in places))
        found = [
            Collection(place.part, place.iteration, stage, counted.get((place.part, place.iteration)))
            for place, stage in places
            if place.kind == "collect"
        ]
        return sorted(found, key=lambda each: (parts.index(each.part), each.iteration))

    def kept(self, iteration: int | None = None) -> list[Collection]:
        """The collections that the cache holds, or the one of that iteration. Never none."""
        if why := without_instances(self.manifest):
            raise InputError(f"{why}; amrbatch status shows how its training went", self.folder)
        made = self.collections()
        kept = [each for each in made if not each.stage.is_dropped]
        if not kept:
            why = "the run has dropped them all" if made else "no iteration has finished collecting them"
            raise InputError(f"the cache holds no instances: {why}", self.folder)
        if wanted := [each for each in kept if iteration in (None, each.iteration)]:
            return wanted
        held = ", ".join(str(each.iteration) for each in kept)
        raise InputError(f"the cache holds no instances of iteration {iteration}; it has {held}", self.folder)

    def sealed(self, stage: Stage, index: int) -> bytes:
        sealed = self.cache.get(stage.table, index)
        if sealed is None or not is_intact(sealed):
            raise self._lost(stage)
        self._mapped += len(sealed)
        if self._mapped > _RELEASE_BYTES:
            self._mapped = 0
            self.cache.release()
        return sealed

    def record(self, stage: Stage, index: int) -> Record:
        return unseal(self.sealed(stage, index))

    def records(self, stage: Stage) -> Iterator[tuple[int, Record]]:
        """With their numbers, less those of sentences that were set aside."""
        for index in range(stage.info["count"]):
            if FAILED not in (record := self.record(stage, index)):
                yield index, record

    def dropped_by_alpha(self, collection: Collection, sentence: int) -> list[bool] | None:
        """For each instance of a sentence, whether it has had alpha mistakes. None without counters."""
        if collection.counted is None:
            return None
        index = counter_index(collection.iteration, sentence, collection.stage.info["count"])
        try:
            mistakes = self.record(collection.counted, index)["mistakes"]
        except DroppedError:
            return None
        alpha = settings_of(self.manifest, collection.part)["alpha"]
        return [count >= alpha for count in mistakes]

    def replayer(self) -> "Replayer | None":
        """What walks this run's roll-ins again, if it trains the transition parser."""
        if settings_of(self.manifest).get("parser") != "transition" or "lexicon" not in self.manifest.stages:
            return None
        from amrbatch.amr.transition.replay import Replayer

        stage = self.manifest.stages["lexicon"]
        try:
            return Replayer(read_archive(archive_path(self.folder, stage.name), stage.info["checksum"]))
        except (FileNotFoundError, DamageError):
            raise self._lost(stage) from None

    def examples(self) -> Stage:
        """The table of the sentences on which the transition parser rolled in."""
        if "align" not in self.manifest.stages:
            raise DroppedError(f"{self.folder}: stage align is being made again; try again after that")
        return self.manifest.stages["align"]

    def is_current(self, stage: Stage) -> bool:
        """Whether the manifest on disk still vouches for it. A run marks a stage before it drops it."""
        now = Manifest.read(self.folder).stages.get(stage.name)
        return now is not None and now.key == stage.key and not now.is_dropped

    def _lost(self, stage: Stage) -> AmrbatchError:
        if not self.is_current(stage):
            return DroppedError(
                f"{self.folder}: the run dropped {stage.name} as it was being read; try again"
            )
        cure = resume_command(self.folder)
        return AmrbatchError(f"{self.folder}: stage {stage.name} is damaged; to mend it, run: {cure}")
