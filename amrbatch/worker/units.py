"""What executors run: one piece of work applied to many numbered items, a batch at a time."""

import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

from amrbatch.errors import AmrbatchError

Item = tuple[int, Any]
Work = Callable[[int, Any], Any]
"""Takes an item's number and payload. Workers get a pickled copy. Its result depends on nothing else."""
Sink = Callable[[list[Item]], None]
"""Stores a batch of results, all or none."""


class Failure(NamedTuple):
    """Stands for the result of an item that raised an error, or that killed its workers again and again."""

    reason: str


class Executor(Protocol):
    def run(self, work: Work, items: Iterable[Item], sink: Sink | None = None) -> Iterator[Item]:
        """Yield each item's result or `Failure`, in any order.

        With a `sink`, results go there instead, and None is yielded for each once it is stored.
        """
        ...

    def close(self) -> None: ...


class Done(NamedTuple):
    results: list[Item]
    seconds: float


def run_batch(work: Work, batch: list[Item], sink: Sink | None = None) -> Done:
    """An error in one item spares the others, unless the machine or the job is at fault."""
    start = time.perf_counter()
    results: list[Item] = []
    failures: list[Item] = []
    for index, payload in batch:
        try:
            results.append((index, work(index, payload)))
        except (MemoryError, OSError, AmrbatchError):
            raise
        except Exception as error:
            failures.append((index, Failure(f"{type(error).__name__}: {error}")))
    if sink is not None and results:
        sink(results)
        results = [(index, None) for index, _ in results]
    return Done(results + failures, time.perf_counter() - start)
