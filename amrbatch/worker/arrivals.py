"""Sentences in batches: full ones from a file, and from a pipe whatever has arrived."""

import threading
from collections.abc import Iterator
from queue import Empty, SimpleQueue

from amrbatch.amr.sources import Input

BATCH_SENTENCES = 64
BATCH_CHARACTERS = 20_000
READ_AHEAD = 2 * BATCH_SENTENCES
REFILL_SECONDS = 0.02


class Arrivals:
    """Batches of a source that never keeps its reader waiting. They depend on its content alone.

    An error of the source ends the batches, and is kept in `error`, so that every sentence before it
    can still be parsed.
    """

    def __init__(self, inputs: Iterator[Input]) -> None:
        self.error: Exception | None = None
        self._inputs = inputs

    def take(self, *, wait: bool = True) -> list[Input]:
        """The next batch. It is empty at the end, or if it would have to `wait` and may not."""
        batch: list[Input] = []
        characters = 0
        while len(batch) < BATCH_SENTENCES and characters < BATCH_CHARACTERS:
            item = self._next(wait and not batch)
            if item is None:
                break
            batch.append(item)
            characters += len(item.text)
        return batch

    def _next(self, wait: bool) -> Input | None:
        return self._read()

    def _read(self) -> Input | None:
        try:
            return next(self._inputs, None)
        except Exception as error:
            self.error = error
            return None


class PipedArrivals(Arrivals):
    """A thread does the waiting, at most `READ_AHEAD` sentences ahead.

    Once it has been that far ahead, it is given a moment to read on. Otherwise the first workers to ask would
    always empty the queue, and the others would starve however fast the pipe.
    """

    def __init__(self, inputs: Iterator[Input]) -> None:
        super().__init__(inputs)
        self._queue: SimpleQueue[Input | None] = SimpleQueue()
        self._was_taken_from = threading.Event()  # set once a batch: a bounded queue would signal each item
        self._has_ended = self._was_full = False
        threading.Thread(target=self._fill, daemon=True).start()

    def take(self, *, wait: bool = True) -> list[Input]:
        batch = super().take(wait=wait)
        self._was_taken_from.set()
        return batch

    def _fill(self) -> None:
        while item := self._read():
            self._queue.put(item)
            while self._queue.qsize() >= READ_AHEAD:
                self._was_full = True
                self._was_taken_from.wait()
                self._was_taken_from.clear()
        self._queue.put(None)

    def _next(self, wait: bool) -> Input | None:
        if self._has_ended:
            return None
        try:
            item = self._queue.get(wait or self._was_full, None if wait else REFILL_SECONDS)
        except Empty:
            self._was_full = False
            return None
        self._has_ended = item is None
        return item
