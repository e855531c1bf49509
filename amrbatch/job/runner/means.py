"""From a job's operational keys to the executor and the memory guard that it runs with."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from amrbatch.data.download import cache_folder
from amrbatch.job.keys.job import Job
from amrbatch.job.runner.folder import SCRATCH, remove
from amrbatch.job.runner.progress import Progress
from amrbatch.job.runner.run import Means
from amrbatch.store.shelf import Shelf
from amrbatch.worker.machine import usable_cores, usable_memory
from amrbatch.worker.memory import MemoryGuard, show_size, workers_within
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.units import Executor


def count_workers(job: Job, progress: Progress) -> int:
    """As many as the job asks for, or one for each core; but no more than fit in memory."""
    wanted = job.workers or usable_cores()
    if job.memory_limit is None and job.workers is not None:
        return wanted
    limit = job.memory_limit or usable_memory()
    fitting = max(workers_within(limit, job.model_bytes(), job.annotator_bytes()), 1)
    if fitting < wanted:
        progress.say(f"using {fitting} of {wanted} workers, to stay within {show_size(limit)}")
    return min(wanted, fitting)


@contextmanager
def open_means(job: Job, folder: Path, progress: Progress) -> Iterator[Means]:
    guard = MemoryGuard(job.memory_limit)
    shelf = Shelf(cache_folder() / "reuse") if job.reuse else None
    scratch = folder / SCRATCH
    scratch.mkdir(exist_ok=True)
    try:
        with closing(_executor(job, scratch, guard, progress)) as executor:
            yield Means(executor, guard, progress, shelf, job.keep_instances == "all")
    finally:
        remove(scratch)


def _executor(job: Job, scratch: Path, guard: MemoryGuard, progress: Progress) -> Executor:
    if job.executor == "processes":
        workers = count_workers(job, progress)
        return ProcessExecutor(workers, timeout=job.worker_timeout, scratch=scratch, guard=guard)
    return _dask_executor(job, scratch, guard, progress)


def _dask_executor(job: Job, scratch: Path, guard: MemoryGuard, progress: Progress) -> Executor:
    from amrbatch.worker.cluster import DaskExecutor
    from amrbatch.worker.deployments import Deployment, Local, Running, Slurm

    deployment: Deployment
    if job.scheduler is not None:
        deployment = Running(job.scheduler)
    elif job.slurm is not None:
        deployment = Slurm(job.workers or 1, job.slurm)
    else:
        deployment = Local(count_workers(job, progress), scratch)
    return DaskExecutor(deployment, timeout=job.worker_timeout, guard=guard, say=progress.say)
