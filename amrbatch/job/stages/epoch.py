"""One pass of the learner over the instances in the cache, and over their alpha counters.

An epoch reads the counters that the epoch before it wrote, and writes its own to a table of its own. So
they become current together with its weights: when its stage enters the manifest.

The learner works in a thread of its own, a batch at a time, while this one reads and checks the next batch.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import Any

from amrbatch.errors import DamageError
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import LostOutputError, Run, damaged_record
from amrbatch.learn.hashing import permutation
from amrbatch.learn.learner import Learner
from amrbatch.learn.records import Batch, count_instances
from amrbatch.learn.settings import MOST_MISTAKES
from amrbatch.store.records import FAILED, Record, seal, unseal

COMMIT_BYTES = 48 << 20  # of records, between commits of their counters
BATCH_BYTES = 2 << 20
RECORDS_MAPPED = 128  # at one time; the system may map 2MB for each, which tools count as memory


def counter_index(iteration: int, sentence: int, sentences: int) -> int:
    """Where an epoch's table has the counters of one record."""
    return (iteration - 1) * sentences + sentence


class _Reading:
    """A batch, with what the epoch needs to know of it once it is learned."""

    def __init__(self) -> None:
        self.batch = Batch()
        self.counters: dict[int, bytearray] = {}  # by their index in the table
        self.records = 0  # with those of sentences that were set aside
        self.bytes = 0


class Epoch:
    """`window` has the instances of each iteration, and `counted` is the epoch whose counters carry on."""

    def __init__(
        self, run: Run, learner: Learner, alpha: int | None, window: dict[int, Stage], counted: Stage | None
    ) -> None:
        self._run = run
        self._learner = learner
        self._alpha = min(alpha or 0, MOST_MISTAKES + 1)  # a higher one is never reached
        self._window: Sequence[tuple[int, Stage]] = sorted(window.items())
        self._sentences: int = self._window[0][1].info["count"]
        self._counted = counted
        self._totals: Counter[str] = Counter()

    def learn(self, name: str, table: str, seed: int) -> dict[str, Any]:
        """Stream the records in the shuffle of `seed`, and write the counters to `table`. Returns totals."""
        order = permutation(len(self._window) * self._sentences, seed)
        counters: list[tuple[int, bytes]] = []
        committed = 0
        with self._run.tracking(name, len(order)) as advance:
            for reading in self._learned(self._readings(map(int, order))):
                counters += self._sealed_counters(reading)
                self._totals["bytes"] += reading.bytes
                advance(reading.records)
                if self._totals["bytes"] - committed >= self._run.guard.batch_bytes(COMMIT_BYTES):
                    self._commit(table, counters)
                    counters, committed = [], self._totals["bytes"]
            self._commit(table, counters)
        iterations = [iteration for iteration, _ in self._window] if self._alpha else []
        return {**self._totals, "counted": iterations}

    def _readings(self, numbers: Iterator[int]) -> Iterator[_Reading]:
        """The first batches are small, since the learner waits for them."""
        most = 8
        while True:
            reading = _Reading()
            with self._run.cache.reading() as read:
                for number in islice(numbers, most):
                    self._add(reading, read, *divmod(number, self._sentences))
                    if reading.bytes >= BATCH_BYTES:
                        break
            self._run.cache.release()
            if not reading.records:
                return
            yield reading
            most = min(2 * most, RECORDS_MAPPED)

    def _learned(self, readings: Iterator[_Reading]) -> Iterator[_Reading]:
        """Each reading once it is learned. The next is by then in the learner's queue."""
        queue: deque[tuple[_Reading, Future[tuple[int, int]]]] = deque()

        def oldest() -> _Reading:
            reading, future = queue.popleft()
            used, mistakes = future.result()
            self._totals.update(used=used, mistakes=mistakes)
            return reading

        with ThreadPoolExecutor(1, "learner") as thread:
            for reading in readings:
                queue.append((reading, thread.submit(self._learner.learn_batch, reading.batch, self._alpha)))
                if len(queue) > 1:
                    yield oldest()
            while queue:
                yield oldest()

    def _add(
        self, reading: _Reading, read: Callable[[str, int], memoryview | None], place: int, sentence: int
    ) -> None:
        iteration, stage = self._window[place]
        sealed = read(stage.table, sentence)
        record = _open(sealed, stage, sentence)
        reading.records += 1
        if FAILED in record:
            return
        index = counter_index(iteration, sentence, self._sentences)
        if self._counted is not None and iteration in self._counted.info["counted"]:
            counters = bytearray(_open(read(self._counted.table, index), self._counted, sentence)["mistakes"])
        else:
            counters = bytearray(count_instances(record))
        reading.batch.add(record, counters)
        reading.counters[index] = counters
        reading.bytes += len(sealed or b"")
        self._totals["instances"] += len(counters)
        if place == len(self._window) - 1:
            self._totals["new_instances"] += len(counters)
            self._totals["roll_outs"] += record["roll_outs"]

    def _sealed_counters(self, reading: _Reading) -> list[tuple[int, bytes]]:
        if not self._alpha:
            return []
        mistakes = b"".join(reading.counters.values())
        self._totals["alpha_dropped"] += len(mistakes) - sum(map(mistakes.count, range(self._alpha)))
        return [(index, seal({"mistakes": counters})) for index, counters in reading.counters.items()]

    def _commit(self, table: str, counters: list[tuple[int, bytes]]) -> None:
        if counters:
            self._run.cache.put(table, counters)
            self._totals["counters"] += len(counters)


def _open(sealed: memoryview | None, stage: Stage, sentence: int) -> Record:
    if sealed is None:
        raise LostOutputError(stage)
    try:
        return unseal(sealed)
    except DamageError:
        raise damaged_record(stage, sentence) from None
