"""Checking a run folder against its checksums, from outside."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from amrbatch.job.inspection.reading import Reader, open_reader
from amrbatch.job.runner.audit import audit
from amrbatch.job.runner.folder import resume_command
from amrbatch.job.runner.lock import holder_of
from amrbatch.store.cache import DamagedCacheError


def verify_run(folder: Path) -> dict[str, Any]:
    files = records = 0
    try:
        with open_reader(folder) as reader:
            kept = [stage.info for stage in reader.manifest.stages.values() if not stage.is_dropped]
            files = sum("checksum" in info for info in kept)
            records = sum(info.get("count", info.get("counters", 0)) for info in kept)
            damage = {
                stage.name: problem
                for stage, problem, _ in audit(reader.manifest, reader.cache)
                if reader.is_current(stage)
            }
            for table in _unfinished_tables(reader):
                intact, damaged = reader.cache.check(table)
                records += len(intact) + len(damaged)
                if damaged:
                    problem = (
                        f"of its {len(intact) + len(damaged)} records so far, {len(damaged)} are damaged"
                    )
                    damage[table.partition("@")[0]] = problem
    except DamagedCacheError as error:
        damage = {"cache": error.problem}
    return {
        "intact": not damage,
        "alive": holder_of(folder) is not None,
        "files": files,
        "records": records,
        "damage": [{"stage": stage, "problem": problem} for stage, problem in damage.items()],
        "mend": resume_command(folder) if damage else None,
    }


def _unfinished_tables(reader: Reader) -> list[str]:
    """A finished run has none: nothing will read a table that its manifest does not list."""
    if reader.manifest.outcome is not None:
        return []
    listed = {stage.table for stage in reader.manifest.stages.values()}
    return [table for table in reader.cache.tables() if table not in listed]


def describe_verdict(verdict: Mapping[str, Any]) -> Iterator[str]:
    if verdict["intact"]:
        yield f"intact: {verdict['records']:,} records and {verdict['files']:,} files match their checksums"
        return
    for each in verdict["damage"]:
        yield f"damaged: {each['stage']}: {each['problem']}"
    cure = "Stopping the job and running it again" if verdict["alive"] else "Running the job again"
    yield f"{cure} mends this: {verdict['mend']}"
