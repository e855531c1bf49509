"""The executor for one machine: worker processes, replaced when they die or hang."""

import logging
import pickle
import time
from collections.abc import Iterable, Iterator
from itertools import chain
from multiprocessing.connection import wait
from pathlib import Path
from tempfile import TemporaryDirectory

from amrbatch.errors import AmrbatchError
from amrbatch.worker.backlog import BATCH_SECONDS, Backlog
from amrbatch.worker.handle import Handle
from amrbatch.worker.memory import MemoryGuard, Pressure, held_by
from amrbatch.worker.patience import DEFAULT_TIMEOUT, FAILED_STARTS, POLL_SECONDS, polled_since
from amrbatch.worker.sharing import pickle_sharing_weights
from amrbatch.worker.units import Done, Item, Sink, Work

logger = logging.getLogger(__name__)

_CALM_SECONDS = 10.0  # after memory was short, before a worker is added again


class ProcessExecutor:
    """Up to `workers` processes, started when there is work for them.

    One that gives no answer in `timeout` seconds counts as hung. `scratch` is where the weights that the
    workers share are put; by default, the system's temporary folder. While the `guard` says that memory
    is short, there are fewer workers and smaller batches. A worker has up to `depth` batches at a time:
    with two, it need not wait for this process between them.
    """

    def __init__(
        self,
        workers: int,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        scratch: Path | None = None,
        guard: MemoryGuard | None = None,
        batch_seconds: float = BATCH_SECONDS,
        depth: int = 1,
    ) -> None:
        self._batch_seconds = batch_seconds
        self._depth = depth
        self._most = self._allowed = workers
        self._guard = guard or MemoryGuard()
        self._guard.workers = lambda: [worker.process.pid for worker in list(self._workers)]
        self._adapted = 0.0
        self._timeout = timeout
        self._scratch = scratch
        self._workers: list[Handle] = []
        self._failed_starts = 0

    def run(self, work: Work, items: Iterable[Item], sink: Sink | None = None) -> Iterator[Item]:
        backlog = Backlog(items, self._most, self._batch_seconds)
        with TemporaryDirectory(prefix="amrbatch-", dir=self._scratch) as folder:
            # The request is bytes, so that a worker can free its last work before it unpickles this one.
            pickled = pickle.dumps(pickle_sharing_weights((work, sink), Path(folder)))
            try:
                while self._assign(pickled, backlog):
                    yield from self._gather(backlog)
                    self._adapt(backlog)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()

    def _assign(self, pickled: bytes, backlog: Backlog) -> bool:
        """Give out batches, each to the worker that has fewest. Returns whether any is busy."""
        while True:
            freest = min(self._workers, key=lambda worker: len(worker.batches), default=None)
            if freest and freest.batches and len(self._workers) < self._allowed:
                freest = None
            if (freest and len(freest.batches) >= self._depth) or not (batch := backlog.take()):
                return any(worker.batches for worker in self._workers)
            if freest is None:
                freest = Handle()
                self._workers.append(freest)
            freest.give(pickled, batch)

    def _adapt(self, backlog: Backlog) -> None:
        pressure = self._guard.pressure()
        if pressure in (Pressure.HIGH, Pressure.OVER):
            self._back_off(backlog, pressure)
        elif pressure is Pressure.LOW and time.monotonic() - self._adapted > _CALM_SECONDS:
            self._allowed = min(self._allowed + 1, self._most)
            self._adapted = time.monotonic()

    def _back_off(self, backlog: Backlog, pressure: Pressure) -> None:
        """Let the largest worker go. The last one goes only if it is over the limit, for a fresh one."""
        self._adapted = time.monotonic()
        backlog.shrink()
        is_last = len(self._workers) == 1
        if not self._workers or (is_last and pressure is Pressure.HIGH):
            return
        largest = max(self._workers, key=lambda worker: held_by(worker.process.pid))
        if is_last and largest.batches_done == 0 and sum(map(len, largest.batches)) == 1:
            raise self._guard.exceeded()
        self._workers.remove(largest)
        largest.stop()
        backlog.put_back(chain(*largest.batches))
        self._allowed = max(len(self._workers), 1)
        self._guard.measure()
        logger.warning(
            "memory is near its limit; going on with smaller batches and %d worker(s)", self._allowed
        )

    def _gather(self, backlog: Backlog) -> Iterator[Item]:
        busy = [worker for worker in self._workers if worker.batches]
        start = time.monotonic()
        answered = wait([worker.connection for worker in busy], POLL_SECONDS)
        waited = polled_since(start)
        for worker in busy:
            if worker.connection in answered:
                yield from self._receive(worker, backlog)
            else:
                worker.waited += waited
                if worker.waited > self._timeout:
                    yield from self._replace(worker, backlog, f"gave no answer in {self._timeout:g} seconds")

    def _receive(self, worker: Handle, backlog: Backlog) -> list[Item]:
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            return self._replace(worker, backlog)
        if isinstance(answer, Exception):
            raise answer
        worker.waited = 0.0
        if isinstance(answer, Done):
            worker.batches.popleft()
            worker.batches_done += 1
            backlog.finished(answer)
            return answer.results
        self._failed_starts = 0
        worker.is_loading = False
        return []

    def _replace(self, worker: Handle, backlog: Backlog, cause: str | None = None) -> list[Item]:
        self._workers.remove(worker)
        ending = worker.stop()
        cause = cause or ending
        if not worker.is_loading:
            logger.warning("a worker %s; another takes over its sentences", cause)
            failures = backlog.lost(worker.batches.popleft(), cause)
            backlog.put_back(chain(*worker.batches))  # it never began these, so they get no blame
            return failures
        self._failed_starts += 1
        if self._failed_starts >= FAILED_STARTS * self._most:
            raise AmrbatchError(f"workers keep failing before they can start (the last {cause})")
        backlog.put_back(chain(*worker.batches))
        return []
