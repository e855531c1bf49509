"""One pass of the learner over the instances in the cache, and over their alpha counters.

An epoch reads the counters that the epoch before it wrote, and writes its own to a table of its own. So
they become current together with its weights: when its stage enters the manifest.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from amrbatch.errors import DamageError
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import LostOutputError, Run, damaged_record
from amrbatch.learn.hashing import permutation
from amrbatch.learn.learner import Learner
from amrbatch.learn.records import count_instances
from amrbatch.learn.settings import MOST_MISTAKES
from amrbatch.store.records import FAILED, Record, seal, view

BATCH_BYTES = 48 << 20  # of records, between commits of their counters
RECORDS_MAPPED = 128  # at one time; the system may map 2MB for each, which tools count as memory


def counter_index(iteration: int, sentence: int, sentences: int) -> int:
    """Where an epoch's table has the counters of one record."""
    return (iteration - 1) * sentences + sentence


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
        cache = self._run.cache
        order = permutation(len(self._window) * self._sentences, seed)
        counters: list[tuple[int, bytes]] = []
        committed = 0
        with self._run.tracking(name, len(order)) as advance:
            for start in range(0, len(order), RECORDS_MAPPED):
                with cache.reading() as read:
                    for number in order[start : start + RECORDS_MAPPED].tolist():
                        counters += self._learn_record(read, *divmod(number, self._sentences))
                        advance(1)
                cache.release()
                is_full = self._totals["bytes"] - committed >= self._run.guard.batch_bytes(BATCH_BYTES)
                if counters and (is_full or start + RECORDS_MAPPED >= len(order)):
                    cache.put(table, counters)
                    self._totals["counters"] += len(counters)
                    counters, committed = [], self._totals["bytes"]
        iterations = [iteration for iteration, _ in self._window] if self._alpha else []
        return {**self._totals, "counted": iterations}

    def _learn_record(
        self, read: Callable[[str, int], memoryview | None], place: int, sentence: int
    ) -> list[tuple[int, bytes]]:
        iteration, stage = self._window[place]
        sealed = read(stage.table, sentence)
        record = _open(sealed, stage, sentence)
        index = counter_index(iteration, sentence, self._sentences)
        if FAILED in record:
            return []
        if self._counted is not None and iteration in self._counted.info["counted"]:
            counters = bytearray(_open(read(self._counted.table, index), self._counted, sentence)["mistakes"])
        else:
            counters = bytearray(count_instances(record))
        used, mistakes = self._learner.learn(record, counters, self._alpha)
        totals = self._totals
        totals["bytes"] += len(sealed or b"")
        totals["instances"] += len(counters)
        totals["used"] += used
        if self._alpha:
            totals["alpha_dropped"] += len(counters) - sum(map(counters.count, range(self._alpha)))
        totals["mistakes"] += mistakes
        if place == len(self._window) - 1:
            totals["new_instances"] += len(counters)
            totals["roll_outs"] += record["roll_outs"]
        return [(index, seal({"mistakes": counters}))] if self._alpha else []


def _open(sealed: memoryview | None, stage: Stage, sentence: int) -> Record:
    if sealed is None:
        raise LostOutputError(stage)
    try:
        return view(sealed)
    except DamageError:
        raise damaged_record(stage, sentence) from None
