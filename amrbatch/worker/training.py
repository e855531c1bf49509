"""The work units of imitation learning."""

from typing import Generic, Protocol, TypeVar

from amrbatch.learn.hashing import derive_seed
from amrbatch.learn.imitation import Plan, Task
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.search import Collector, empty_record
from amrbatch.store.records import Record

W = TypeVar("W", contravariant=True)


class Collect:
    """From an example to the record of its instances."""

    def __init__(
        self, task: Task, plan: Plan, weights: Classifiers | None, seed: int, iteration: int
    ) -> None:
        self._task = task
        self._plan = plan
        self._weights = weights
        self._keys = seed, iteration

    def __call__(self, index: int, example: Record) -> Record:
        if self._plan.largest is not None and self._task.size(example) > self._plan.largest:
            return empty_record()
        collector = Collector(self._plan, self._weights)
        return collector.collect(self._task.episode(example), derive_seed(*self._keys, index))


class _Scored(Protocol[W]):
    def evaluate(self, example: Record, weights: W) -> tuple[float, float, float]: ...


class Evaluate(Generic[W]):
    """From an example to how well a classifier does on it."""

    def __init__(self, task: _Scored[W], weights: W) -> None:
        self._task = task
        self._weights = weights

    def __call__(self, index: int, example: Record) -> Record:
        return {"counts": self._task.evaluate(example, self._weights)}
