"""Running a job in its folder, from the start or from wherever it stopped."""

import logging
from pathlib import Path
from typing import Any

import yaml

from amrbatch.errors import AmrbatchError
from amrbatch.job.keys.job import Job
from amrbatch.job.parsers import recipe_of
from amrbatch.job.recipe import Outcome
from amrbatch.job.report.page import report_or_warn
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import JOB, open_manifest
from amrbatch.job.runner.heartbeat import STATUS, beating
from amrbatch.job.runner.lock import hold
from amrbatch.job.runner.manifest import MANIFEST, Manifest
from amrbatch.job.runner.means import open_means
from amrbatch.job.runner.metrics import write_metrics
from amrbatch.job.runner.placement import place_cache, remove_cache
from amrbatch.job.runner.progress import Progress
from amrbatch.job.runner.run import Run
from amrbatch.store.cache import Cache, DamagedCacheError
from amrbatch.store.files import NO_ROOM, write_whole
from amrbatch.worker.memory import refuse_what_cannot_fit

logger = logging.getLogger(__name__)


def run_job(job: Job, folder: Path, *, fresh: bool = False, progress: Progress | None = None) -> Outcome:
    if job.memory_limit is not None:
        refuse_what_cannot_fit(job.memory_limit, job.model_bytes())
    inputs = {name: checksum_files(files) for name, files in job.inputs().items()}
    try:
        with hold(folder):
            former = {} if fresh else _former_values(job, folder)
            job = job.model_copy(update={key: former[key] for key in former.keys() - job.model_fields_set})
            held = {"settings": job.settings(), "inputs": inputs, **({"former": former} if former else {})}
            manifest = open_manifest(folder, held, fresh=fresh, costly=job.costly_stages)
            if fresh:
                remove_cache(folder)
            return _run_held(job, manifest, inputs, progress or Progress())
    except OSError as error:
        if error.errno not in NO_ROOM:
            raise
        raise AmrbatchError(
            f"{error.filename or folder}: the disk is full ({error.strerror}); "
            "make room, and the same command (without --fresh) goes on from here"
        ) from error


def _former_values(job: Job, folder: Path) -> dict[str, Any]:
    """A run that is older than a key goes on as it began, whatever that key's default is."""
    old = Manifest.read(folder).job if (folder / MANIFEST).exists() else None
    if old is None:
        return {}
    lacking = {key: value for key, value in job.former_values.items() if key not in old["settings"]}
    return {**old.get("former", {}), **lacking}


def _run_held(job: Job, manifest: Manifest, inputs: dict[str, str], progress: Progress) -> Outcome:
    folder = manifest.folder
    write_whole(folder / JOB, yaml.safe_dump(job.model_dump(mode="json"), sort_keys=False).encode())
    if manifest.last_stage:
        progress.say(f"resuming {folder} after stage {manifest.last_stage}")
    try:
        outcome = _train(job, manifest, inputs, progress)
    except DamagedCacheError as error:
        logger.warning("%s; making it again", error)
        remove_cache(folder)
        outcome = _train(job, manifest, inputs, progress)
    for name, sentences in manifest.set_aside.items():
        outcome.notes.append(
            f"set aside in {name}: sentence {', '.join(str(index + 1) for index in sentences)}"
        )
    write_metrics(folder, manifest)
    manifest.outcome = {"scores": outcome.scores, "notes": outcome.notes}
    manifest.write()
    (folder / STATUS).unlink(missing_ok=True)
    report_or_warn(folder)
    return outcome


def _train(job: Job, manifest: Manifest, inputs: dict[str, str], progress: Progress) -> Outcome:
    folder = manifest.folder
    with Cache(place_cache(folder, job.cache_dir)) as cache, open_means(job, folder, progress) as means:
        run = Run(manifest, cache, means)
        with beating(run):
            run.mend()
            return run.complete(lambda run: recipe_of(job.parser).train(run, job, inputs))
