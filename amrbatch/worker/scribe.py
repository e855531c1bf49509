"""Storing a cluster's results through one local process.

A run's sink opens the cache for itself, and the parent, which has it open already, may not do so twice.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from amrbatch.errors import AmrbatchError
from amrbatch.worker.memory import MemoryGuard
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.units import Executor, Failure, Item, Sink, Work


class WithScribe:
    """An executor that would call sinks in this process, made to call them in a child."""

    def __init__(self, executor: Executor, scratch: Path, guard: MemoryGuard) -> None:
        self._executor = executor
        own = MemoryGuard()
        self._scribe = ProcessExecutor(1, scratch=scratch, guard=own)
        others = guard.workers
        guard.workers = lambda: [*others(), *own.workers()]

    def run(self, work: Work, items: Iterable[Item], sink: Sink | None = None) -> Iterator[Item]:
        return self._executor.run(work, items, None if sink is None else partial(self._store, sink))

    def close(self) -> None:
        self._scribe.close()
        self._executor.close()

    def _store(self, sink: Sink, results: list[Item]) -> None:
        for _, outcome in self._scribe.run(partial(_write, sink), [(0, results)]):
            if isinstance(outcome, Failure):
                raise AmrbatchError(f"a batch of results could not be stored: {outcome.reason}")


def _write(sink: Sink, _index: int, results: list[Item]) -> None:
    sink(results)
