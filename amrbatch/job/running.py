"""Running a job in its folder, from the start or from wherever it stopped."""

import hashlib
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import yaml

from amrbatch.job.folder import CACHE, JOB, SCRATCH, hold, open_manifest, remove
from amrbatch.job.metrics import write_metrics
from amrbatch.job.parsers import recipe_of
from amrbatch.job.progress import Progress
from amrbatch.job.recipe import Outcome
from amrbatch.job.schema import Job
from amrbatch.job.stages import Run
from amrbatch.store.cache import Cache
from amrbatch.store.files import write_whole
from amrbatch.worker.machine import usable_cores
from amrbatch.worker.processes import ProcessExecutor


def run_job(job: Job, folder: Path, *, fresh: bool = False, progress: Progress | None = None) -> Outcome:
    progress = progress or Progress()
    inputs = {name: checksum_files(files) for name, files in job.inputs().items()}
    with hold(folder):
        manifest = open_manifest(folder, {"settings": job.settings(), "inputs": inputs}, fresh=fresh)
        write_whole(folder / JOB, yaml.safe_dump(job.model_dump(mode="json"), sort_keys=False).encode())
        if manifest.stages:
            progress.say(f"resuming {folder} after stage {next(reversed(manifest.stages))}")
        (folder / SCRATCH).mkdir()
        workers = job.workers or usable_cores()
        with (
            Cache((folder / CACHE).absolute()) as cache,
            closing(
                ProcessExecutor(workers, timeout=job.worker_timeout, scratch=folder / SCRATCH)
            ) as executor,
        ):
            run = Run(folder, manifest, cache, executor, progress)
            outcome = run.complete(lambda run: recipe_of(job.parser).train(run, job, inputs))
        write_metrics(folder, manifest)
        remove(folder / SCRATCH)
    return outcome


def checksum_files(files: Iterable[Path]) -> str:
    whole = hashlib.sha256()
    for path in files:
        with path.open("rb") as file:
            whole.update(hashlib.file_digest(file, "sha256").digest())
    return whole.hexdigest()
