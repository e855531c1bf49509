"""Online learning on several workers, by iterative parameter mixing (McDonald, Hall and Mann 2010).

In each round a fixed number of shards learn apart, all from the same weights. Each weight then moves by the
mean of the moves of the shards that changed it. So the result depends on the shards, and not on the workers.
One shard is plain online learning.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from amrbatch.learn.online import Online
from amrbatch.learn.packing import pack_sparse, unpack_sparse
from amrbatch.learn.weights import Weights, table_size

if TYPE_CHECKING:  # pydantic is slow to import, and neither workers nor parsers need it
    from amrbatch.learn.settings import OnlineSettings

Record = Mapping[str, Any]  # an example as it is stored: plain data, which only its task can read


class Silver(NamedTuple):
    """Records that only the first iterations learn from."""

    ranges: Sequence[Sequence[int]] = ()
    iterations: int = 0

    def has(self, index: int) -> bool:
        return any(start <= index < end for start, end in self.ranges)

    def is_over(self, iteration: int) -> bool:
        return bool(self.ranges) and iteration > self.iterations


class StructuredTask(Protocol):
    def learn(self, example: Record, learner: Online) -> bool:
        """Whether there was a mistake to learn from."""
        ...

    def evaluate(self, example: Record, weights: Weights) -> tuple[int, int, int]:
        """How many parts are right, predicted and gold."""
        ...


class Learned(NamedTuple):
    """What one shard did."""

    examples: int
    mistakes: int
    places: NDArray[np.uint32]
    moves: NDArray[np.float32]
    lags: NDArray[np.float32]
    squares: NDArray[np.float32]


class LearnShard:
    """The work unit of one round."""

    def __init__(
        self, task: StructuredTask, settings: OnlineSettings, weights: Weights, squares: Weights | None
    ) -> None:
        self._task = task
        self._start = settings.rule, settings.c, weights, squares

    def __call__(self, index: int, examples: Iterable[Record]) -> Learned:
        learner = Online(*self._start)
        mistakes = 0
        for example in examples:
            mistakes += self._task.learn(example, learner)
            learner.examples += 1
        return Learned(learner.examples, mistakes, *learner.changed())


class Mixer:
    """The weights between rounds, with what their average needs."""

    def __init__(self, settings: OnlineSettings, packed: Mapping[str, Any] | None = None) -> None:
        self._settings = settings
        names = ["weights", "lags", *(["squares"] if settings.rule == "adagrad" else [])]
        self._tables = {name: np.zeros(table_size(settings.hash_bits), np.float32) for name in names}
        self._steps: int = packed["steps"] if packed else 0
        for name, table in self._tables.items():
            if packed:
                unpack_sparse(packed, name, "<f4", table)

    def work(self, task: StructuredTask) -> LearnShard:
        squares = Weights(self._tables["squares"]) if "squares" in self._tables else None
        return LearnShard(task, self._settings, Weights(self._tables["weights"]), squares)

    def mix(self, shards: Sequence[Learned]) -> None:
        tables = self._tables
        movers = np.zeros(len(tables["weights"]), np.uint8)
        for shard in shards:
            movers[shard.places] += 1
        for _, _, places, moves, lags, squares in shards:
            count = movers[places]
            tables["weights"][places] += moves / count
            tables["lags"][places] += (lags + moves * np.float32(self._steps)) / count
            if "squares" in tables:
                tables["squares"][places] += squares
        self._steps += max(shard.examples for shard in shards)

    def averaged(self) -> Weights:
        """The mean of the weights after each example."""
        return Weights(self._tables["weights"] - self._tables["lags"] / np.float32(max(self._steps, 1)))

    def start_again(self) -> None:
        """From the average so far, and with a new one."""
        self._tables["weights"][:] = self.averaged().table
        self._tables["lags"][:] = 0
        self._steps = 0

    def pack(self) -> dict[str, Any]:
        used = np.logical_or.reduce([table != 0 for table in self._tables.values()])
        return {"steps": self._steps, **pack_sparse(used, **self._tables)}
