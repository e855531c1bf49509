"""What executors run: one piece of work applied to many numbered items, a batch at a time."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from amrbatch.errors import AmrbatchError

Item = tuple[int, Any]
Work = Callable[[int, Any], Any]
"""Takes an item's number and payload. Workers get a pickled copy. Its result depends on nothing else."""
Sink = Callable[[list[Item]], None]
"""Stores a batch of results, all or none."""

_FATAL = (MemoryError, OSError, AmrbatchError)  # the fault of the machine or the job, and not of an item


class BatchWork(ABC):
    """`Work` that is faster on many items at once. If a batch raises, each of its items is tried alone."""

    @abstractmethod
    def batch(self, items: Sequence[Item]) -> Iterable[Any]:
        """The results in order. Batches depend on timing, so nothing that is learned may depend on them."""

    def __call__(self, index: int, payload: Any) -> Any:
        (result,) = self.batch([(index, payload)])
        return result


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
    outcomes = _together(work, batch) if isinstance(work, BatchWork) else _one_by_one(work, batch)
    return Done(stored(outcomes, sink), time.perf_counter() - start)


def stored(outcomes: list[Item], sink: Sink | None) -> list[Item]:
    """The results and then the failures. With a `sink`, the results go there, and None stands for each."""
    results = [item for item in outcomes if not isinstance(item[1], Failure)]
    failures = [item for item in outcomes if isinstance(item[1], Failure)]
    if sink is not None and results:
        sink(results)
        results = [(index, None) for index, _ in results]
    return results + failures


def _together(work: BatchWork, batch: list[Item]) -> list[Item]:
    try:
        return [(index, result) for (index, _), result in zip(batch, work.batch(batch), strict=True)]
    except _FATAL:
        raise
    except Exception:
        return _one_by_one(work, batch)


def _one_by_one(work: Work, batch: list[Item]) -> list[Item]:
    outcomes: list[Item] = []
    for index, payload in batch:
        try:
            outcomes.append((index, work(index, payload)))
        except _FATAL:
            raise
        except Exception as error:
            outcomes.append((index, Failure(f"{type(error).__name__}: {error}")))
    return outcomes
