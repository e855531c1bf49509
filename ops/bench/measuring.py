"""Timing a call, and watching a command of amrbatch from outside."""

import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

import psutil

from amrbatch.errors import AmrbatchError
from amrbatch.job.runner.manifest import Manifest

MB = 10**6
ROOT = Path(__file__).parents[2]

Result = TypeVar("Result")


def rate(amount: float, work: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    """How much is done in a second. Work in several processes or threads needs `time.perf_counter`."""
    start = clock()
    work()
    return amount / (clock() - start)


def median_rate(amount: float, work: Callable[[], object], repeats: int) -> float:
    return median(rate(amount, work) for _ in range(repeats))


def apart(function: Callable[..., Result], *arguments: object) -> Result:
    """Call it in a new process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def amrbatch_command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "amrbatch", *map(str, arguments)]


class Usage(NamedTuple):
    seconds: float
    held: int  # the peak, over all its processes, of resident memory less mapped files
    resident: int  # the same with the mapped files, which count once for each process that maps them


def watch(*arguments: object) -> Usage:
    command = amrbatch_command(*arguments)
    start = time.perf_counter()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    held = resident = 0
    while True:
        with suppress(psutil.TimeoutExpired):
            process.wait(0.05)
            break
        with suppress(psutil.Error):
            memories = [each.memory_info() for each in (process, *process.children(recursive=True))]
            held = max(held, sum(memory.rss - getattr(memory, "shared", 0) for memory in memories))
            resident = max(resident, sum(memory.rss for memory in memories))
    if process.returncode:
        raise AmrbatchError(f"{' '.join(command)} failed")
    return Usage(time.perf_counter() - start, held, resident)


def run_job(job: object, folder: Path, settings: Sequence[str], *options: object) -> Usage:
    """From the start, with nothing reused from earlier runs."""
    overrides = [f"--set={setting}" for setting in ("reuse=false", *settings)]
    return watch("run", job, "--out", folder, "--fresh", *overrides, *options)


def scores_of(folder: Path) -> dict[str, float]:
    """Of a finished run."""
    return Manifest.read(folder).outcome["scores"]
