"""Where a run's cache is: in its folder, or under `cache_dir` with a link to it from there."""

import hashlib
import logging
import shutil
from pathlib import Path

from amrbatch.job.runner.folder import CACHE, remove
from amrbatch.worker.machine import network_file_system

logger = logging.getLogger(__name__)

_DATA = "data.mdb"


def _own_name(folder: Path) -> str:
    folder = folder.resolve()
    return f"{folder.name}-{hashlib.sha256(bytes(folder)).hexdigest()[:12]}"


def is_own(cache: Path, folder: Path) -> bool:
    """A copy of a run folder links to the cache of its original, and must leave that alone."""
    return cache.name == _own_name(folder)


def remove_cache(folder: Path) -> None:
    link = folder / CACHE
    if link.is_symlink() and is_own(link.resolve(), folder):
        remove(link.resolve())
    remove(link)


def place_cache(folder: Path, cache_dir: Path | None) -> Path:
    """The folder of the cache, to which what it held elsewhere has been moved."""
    link = folder / CACHE
    wanted = folder.resolve() / CACHE if cache_dir is None else cache_dir / _own_name(folder)
    if link.resolve() != wanted:
        moving = folder / ".cache.part" if cache_dir is None else wanted
        moving.mkdir(parents=True, exist_ok=True)
        if (link / _DATA).is_file():
            shutil.copyfile(link / _DATA, moving / f"{_DATA}.part")
            (moving / f"{_DATA}.part").replace(moving / _DATA)
        remove_cache(folder)
        if cache_dir is None:
            moving.rename(link)
        else:
            link.symlink_to(wanted, target_is_directory=True)
    wanted.mkdir(parents=True, exist_ok=True)
    if kind := network_file_system(wanted):
        logger.warning(
            "the cache is on a network file system (%s), where LMDB is unsafe; set cache_dir to a local disk",
            kind,
        )
    return wanted
