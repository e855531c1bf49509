"""The memory guard: what a run's processes hold together, and what to do as that nears its limit."""

import re
import time
from collections.abc import Callable, Iterable
from enum import Enum

import psutil

from amrbatch.errors import AmrbatchError, InputError

MB = 10**6
PARENT_BYTES = 130 * MB  # Python with its libraries, the lexicon, and a batch of records
WORKER_BYTES = 90 * MB  # the same in a worker, whose weights are mapped and shared
_HIGH = 0.9
_LOW = 0.7
_FRESH_SECONDS = 0.1

_SIZE = re.compile(r"(\d+(?:\.\d+)?) *([kmgt]?)(i?)b?")
_POWERS = {"": 0, "k": 1, "m": 2, "g": 3, "t": 4}


def read_size(text: str) -> int:
    """
    >>> read_size("2GB"), read_size("1.5 MiB"), read_size("500m")
    (2000000000, 1572864, 500000000)
    """
    match = _SIZE.fullmatch(text.strip().lower())
    if not match:
        raise ValueError(f"'{text}' is not a size; write it like 2GB or 500MB")
    return int(float(match[1]) * (1024 if match[3] else 1000) ** _POWERS[match[2]])


def show_size(size: float) -> str:
    """
    >>> show_size(2_500_000_000), show_size(31_400_000), show_size(900)
    ('2.5GB', '31MB', '1kB')
    """
    if size >= 1000 * MB:
        return f"{size / (1000 * MB):.1f}GB"
    return f"{size / MB:.0f}MB" if size >= MB else f"{size / 1000:.0f}kB"


def held_by(pid: int) -> int:
    """Resident memory less mapped files, which the system can take back. 0 for a process that has gone."""
    try:
        memory = psutil.Process(pid).memory_info()
    except psutil.Error:
        return 0
    return int(memory.rss - getattr(memory, "shared", 0))


def workers_within(limit: int, model_bytes: int, annotator_bytes: int = 0) -> int:
    """How many workers fit beside the parent and its learner."""
    return (limit - PARENT_BYTES - model_bytes) // (WORKER_BYTES + annotator_bytes)


def refuse_what_cannot_fit(limit: int, model_bytes: int) -> None:
    if workers_within(limit, model_bytes) < 1:
        need = show_size(PARENT_BYTES + WORKER_BYTES + model_bytes + MB)
        raise InputError(
            f"memory_limit is {show_size(limit)}, and this job needs about {need}, of which the learner "
            f"takes {show_size(model_bytes)}; raise memory_limit, or lower learner.hash_bits"
        )


class Pressure(Enum):
    LOW = "there is room to grow"
    STEADY = "stay as you are"
    HIGH = "back off"
    OVER = "the limit is passed"


class MemoryGuard:
    """Measures this process and those that `workers` lists. With no `limit`, it only keeps the peak."""

    def __init__(self, limit: int | None = None) -> None:
        self.limit = limit
        self.workers: Callable[[], Iterable[int]] = list
        self._peak = self._held = 0
        self._measured = float("-inf")

    def measure(self) -> int:
        self._held = held = sum(map(held_by, [psutil.Process().pid, *self.workers()]))
        self._measured = time.monotonic()
        self._peak = max(self._peak, held)
        return held

    def take_peak(self) -> int:
        """The most that was held since the last call."""
        self.measure()
        peak, self._peak = self._peak, 0
        return peak

    def pressure(self, *, fresh: bool = False) -> Pressure:
        if self.limit is None:
            return Pressure.LOW
        held = self.measure() if fresh or time.monotonic() - self._measured > _FRESH_SECONDS else self._held
        if held > _HIGH * self.limit:
            return Pressure.OVER if held > self.limit else Pressure.HIGH
        return Pressure.LOW if held + WORKER_BYTES < _LOW * self.limit else Pressure.STEADY

    def exceeded(self) -> AmrbatchError:
        """For when there is nothing left to give up."""
        return AmrbatchError(
            f"the run holds {show_size(self._held)} at its smallest, and memory_limit is "
            f"{show_size(self.limit or 0)}; raise memory_limit, and the same command goes on from here"
        )

    def batch_bytes(self, most: int) -> int:
        """How much of the cache the learner may go through before it stores its counters."""
        if self.limit is None:
            return most
        return min(most, self.limit // (20 if self.pressure() in (Pressure.LOW, Pressure.STEADY) else 100))
