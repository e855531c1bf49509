"""Work on a table of the cache, whose records come and go sealed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import starmap

from amrbatch.store.records import FAILED, Record, seal, unseal
from amrbatch.worker.units import BatchWork, Item

RecordWork = Callable[[int, Record], Record]


class Sealed(BatchWork):
    """The record of a sentence that was set aside is passed on as it is."""

    def __init__(self, work: RecordWork) -> None:
        self._work = work

    def batch(self, items: Sequence[Item]) -> Iterator[bytes]:
        records = [(index, unseal(sealed)) for index, sealed in items]
        good = [(index, record) for index, record in records if FAILED not in record]
        work = self._work
        results = iter(work.batch(good)) if isinstance(work, BatchWork) else starmap(work, good)
        return (seal(record if FAILED in record else next(results)) for _, record in records)
