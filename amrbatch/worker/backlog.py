"""The items still to do: how many go in a batch, and what happens to a batch whose worker is lost."""

import sys
from collections import Counter, deque
from collections.abc import Iterable
from itertools import islice
from operator import length_hint

from amrbatch.worker.units import Done, Failure, Item

BATCH_SECONDS = 0.25  # long enough to pay for a commit, and short enough to lose
MAX_BATCH = 512
STRIKES = 3


class Backlog:
    """If `items` has a length, the last batches get smaller, so that all the `workers` finish together."""

    def __init__(self, items: Iterable[Item], workers: int = 1, seconds: float = BATCH_SECONDS) -> None:
        self._seconds = seconds
        self._left = length_hint(items, sys.maxsize)
        self._shares = 2 * workers - 1
        self._items = iter(items)
        self._suspects: deque[Item] = deque()
        self._strikes: Counter[int] = Counter()
        self._size = 1

    def take(self) -> list[Item]:
        """The next batch, which is empty when nothing waits. A suspect goes alone."""
        if self._suspects:
            return [self._suspects.popleft()]
        batch = list(islice(self._items, max(1, min(self._size, self._left // self._shares))))
        self._left -= len(batch)
        return batch

    def shrink(self) -> None:
        self._size = 1

    def finished(self, done: Done) -> None:
        fitting = int(self._seconds * len(done.results) / max(done.seconds, 1e-6))
        self._size = max(1, min(fitting, 2 * self._size, MAX_BATCH))

    def put_back(self, items: Iterable[Item]) -> None:
        self._suspects.extend(items)

    def lost(self, batch: list[Item], cause: str) -> list[Item]:
        """Try the items again one by one. Returns a `Failure` for one that has cost too many workers."""
        if len(batch) == 1:
            index = batch[0][0]
            self._strikes[index] += 1
            if self._strikes[index] >= STRIKES:
                return [(index, Failure(f"it stopped {STRIKES} workers in a row (the last {cause})"))]
        self.put_back(batch)
        return []
