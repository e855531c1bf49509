"""Doing the runs of a sweep, each as an `amrbatch run` of its own, so that none can take another down."""

import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path

import yaml

from amrbatch.errors import AmrbatchError
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.runner.lock import holder_of
from amrbatch.job.runner.progress import Progress
from amrbatch.job.sweep.folders import RunFolders, is_done, wrap_up
from amrbatch.job.sweep.outputs import Written, write_outputs
from amrbatch.job.sweep.results import summarise
from amrbatch.job.sweep.sweepfile import Sweep
from amrbatch.store.files import write_whole
from amrbatch.worker.handle import environment_of_child
from amrbatch.worker.machine import usable_cores

_POLL_SECONDS = 0.1


def run_sweep(
    sweep: Sweep, out: Path, progress: Progress, jobs: int = 1, keep_cache: bool = False
) -> Written:
    """Do the runs that `out` lacks, `jobs` at a time, and write the table, the plots and the report."""
    folders = RunFolders(out)
    places = [[folders.of(job) for job in row.jobs] for row in sweep.rows]
    runs = {  # seed by seed, so that every row has a result early
        own[number]: row.jobs[number]
        for number in range(max(map(len, places)))
        for row, own in zip(sweep.rows, places, strict=True)
        if number < len(own)
    }
    left = {folder: job for folder, job in runs.items() if not is_done(folder)}
    progress.say(f"{sweep.name}: {len(runs) - len(left)} of {len(runs)} runs are done already")
    failures = _run_all(left, jobs, keep_cache, progress)
    return write_outputs(sweep, summarise(sweep, places, failures), failures, out)


def _run_all(runs: Mapping[Path, AmrJob], jobs: int, keep_cache: bool, progress: Progress) -> dict[Path, str]:
    """Returns why each run that failed did so."""
    waiting = list(runs)
    running: dict[Path, subprocess.Popen[bytes]] = {}
    failures: dict[Path, str] = {}
    held: set[Path] = set()
    try:
        while waiting or running:
            for folder in list(waiting):
                if len(running) >= jobs:
                    break
                if holder := holder_of(folder):  # another sweep has this run too
                    if folder not in held:
                        progress.say(f"{folder.name}: waiting for {holder}")
                    held.add(folder)
                    continue
                waiting.remove(folder)
                if not is_done(folder):
                    progress.say(f"{folder.name}: started")
                    running[folder] = _start(runs[folder], folder, min(jobs, len(runs)), keep_cache)
            time.sleep(_POLL_SECONDS)
            for folder in [folder for folder, process in running.items() if process.poll() is not None]:
                failure = _finish(folder, running.pop(folder).returncode, keep_cache)
                if failure and (holder_of(folder) or is_done(folder)):  # another sweep was there first
                    waiting.append(folder)
                    continue
                if failure:
                    failures[folder] = failure
                state = f"failed: {failure}" if failure else "finished"
                progress.say(f"{folder.name}: {state} ({len(waiting) + len(running)} left)")
    finally:
        for process in running.values():
            process.terminate()
        for process in running.values():
            process.wait()
    return failures


def _beside(folder: Path, suffix: str) -> Path:
    return folder.with_name(folder.name + suffix)


def _start(job: AmrJob, folder: Path, jobs: int, keep_cache: bool) -> subprocess.Popen[bytes]:
    content = job.model_dump(mode="json") | {"name": folder.name}
    if job.workers is None and jobs > 1:
        content["workers"] = max(usable_cores() // jobs, 1)
    if not keep_cache:
        content["keep_instances"] = "window"
    folder.parent.mkdir(parents=True, exist_ok=True)
    job_file = _beside(folder, ".yaml").absolute()
    write_whole(job_file, yaml.safe_dump(content, sort_keys=False).encode(), durable=False)
    command = [sys.executable, "-P", "-m", "amrbatch", "run", str(job_file), "--out", str(folder.absolute())]
    with _beside(folder, ".log").open("ab") as log:
        return subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment_of_child()
        )


def _finish(folder: Path, status: int, keep_cache: bool) -> str | None:
    """Returns what went wrong, if anything did."""
    log = _beside(folder, ".log")
    if status < 0:
        return f"killed by signal {-status}; see {log}"
    if status:
        last = log.read_text(errors="replace").strip().rpartition("\n")[2]
        return f"{last.removeprefix('error: ')}; see {log}"
    try:
        wrap_up(folder, keep_cache=keep_cache)
    except (AmrbatchError, OSError) as error:
        return str(error)
    return None
