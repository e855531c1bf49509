"""Giving a cache's free pages back to the file system."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.job.inspection.naming import settings_of
from amrbatch.job.inspection.reading import Reader, guarded_cache
from amrbatch.job.runner.folder import resume_command
from amrbatch.job.runner.lock import hold
from amrbatch.job.runner.manifest import Manifest, Stage
from amrbatch.job.runner.placement import is_own
from amrbatch.learn.imitation import training_window
from amrbatch.learn.settings import Imitation
from amrbatch.store.cache import Cache
from amrbatch.store.files import NO_ROOM
from amrbatch.worker.memory import show_size


def compact_run(folder: Path, *, drop_old: bool = False) -> dict[str, Any]:
    """`drop_old` first removes the instances of iterations that have left the window."""
    Manifest.read(folder)  # `hold` would make a folder that is not there
    try:
        with hold(folder), guarded_cache(folder, alone=True) as path:
            if path.is_symlink() and not is_own(path.resolve(), folder):
                raise InputError(
                    "its cache is a link to that of another folder, which may be in use; "
                    f"to give it one of its own, run: {resume_command(folder)}",
                    folder,
                )
            with Cache(path) as cache:
                return _compact(Manifest.read(folder), cache, drop_old)
    except OSError as error:
        if error.errno not in NO_ROOM:
            raise
        raise AmrbatchError(
            f"{folder}: the disk has no room for a compact copy of the cache ({error.strerror}); "
            "the run is unharmed; make room and try again"
        ) from error


def _compact(manifest: Manifest, cache: Cache, drop_old: bool) -> dict[str, Any]:
    before = cache.size()
    old = list(_outside_window(Reader(manifest, cache))) if drop_old else []
    manifest.mark_dropped(old)
    listed = {stage.table: stage for stage in manifest.stages.values()}
    for table in cache.tables():
        # A stopped run goes on from the tables that it has not yet listed.
        if listed[table].is_dropped if table in listed else manifest.outcome is not None:
            cache.drop(table)
    cache.compact()
    return {"bytes_before": before, "bytes_after": cache.size(), "dropped": [stage.name for stage in old]}


def _outside_window(reader: Reader) -> Iterator[Stage]:
    collections = reader.collections()
    newest = {each.part: each.iteration for each in collections}
    for part, iteration, stage, _ in collections:
        settings = settings_of(reader.manifest, part)
        imitation = Imitation.model_validate(
            {key: settings[key] for key in ("algorithm", "train_on", "window")}
        )
        if iteration not in training_window(imitation, newest[part]) and not stage.is_dropped:
            yield stage


def describe_compaction(result: Mapping[str, Any]) -> Iterator[str]:
    if result["dropped"]:
        yield f"removed {', '.join(result['dropped'])}"
    before, after = show_size(result["bytes_before"]), show_size(result["bytes_after"])
    yield f"the cache took {before}, and now takes {after}"
