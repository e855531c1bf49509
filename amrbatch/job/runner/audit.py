"""Checking everything that a run folder holds against its checksums."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from amrbatch.errors import DamageError
from amrbatch.job.runner.manifest import Manifest, Stage, archive_path
from amrbatch.store.archives import read_archive
from amrbatch.store.cache import Cache


class Damage(NamedTuple):
    stage: Stage
    problem: str
    is_total: bool  # nothing of the stage's output can be kept


def audit(manifest: Manifest, cache: Cache) -> Iterator[Damage]:
    """What is wrong with the output of each finished stage, unless it was dropped on purpose."""
    for stage in list(manifest.stages.values()):
        if stage.is_dropped:
            continue
        if "checksum" in stage.info and (
            problem := _check_file(archive_path(manifest.folder, stage.name), stage)
        ):
            yield Damage(stage, problem, True)
        elif expected := stage.info.get("count", stage.info.get("counters")):
            intact, damaged = cache.check(stage.table)
            if len(intact) < expected:
                missing = expected - len(intact) - len(damaged)
                problem = f"of its {expected} records, {len(damaged)} are damaged and {missing} are missing"
                yield Damage(stage, problem, not intact or "counters" in stage.info)


def _check_file(path: Path, stage: Stage) -> str | None:
    try:
        read_archive(path, stage.info["checksum"])
    except FileNotFoundError:
        return f"{path.name} is missing"
    except DamageError:
        return f"{path.name} does not match its checksum"
    return None
