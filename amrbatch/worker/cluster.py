"""The executor for many machines, on Dask.

Each task is pinned to one worker, and a worker has one task at a time: first it tells its version, then it
loads the stage's work, then it does batches. Dask never moves or retries a batch. The `Backlog` does, so
a lost worker means here what it means to the process executor.
"""

import asyncio
import logging
import pickle
import pkgutil
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from amrbatch import __version__
from amrbatch.errors import AmrbatchError, InputError
from amrbatch.worker.backlog import Backlog
from amrbatch.worker.deployments import Deployment, last_line
from amrbatch.worker.memory import MemoryGuard, Pressure
from amrbatch.worker.patience import DEFAULT_TIMEOUT, FAILED_STARTS, POLL_SECONDS, polled_since
from amrbatch.worker.resident import Slot, do_batch, load_work
from amrbatch.worker.sharing import pickle_sharing_weights
from amrbatch.worker.units import Done, Item, Sink, Work, stored

logger = logging.getLogger(__name__)

_SCHEDULER_SECONDS = 60.0
_REPLENISH_SECONDS = 20.0
_FIRST_NOTICE_SECONDS = 2.0
_NOTICE_SECONDS = 300.0
_LOADS_AT_ONCE = 4  # each is a copy of the weights in this process and in the scheduler


@dataclass
class _Worker:
    """A Dask worker, and the one request that it has not yet answered."""

    address: str
    is_checked: bool = False
    slot: Any = None  # the future of the `Slot` that holds this stage's work
    batch: list[Item] = field(default_factory=list)
    answer: futures.Future[Any] | None = None
    waited: float = 0.0

    @property
    def is_loading(self) -> bool:
        return self.answer is not None and self.slot is not None and not self.batch

    def submit(self, client: Any, function: Callable[..., object], *arguments: object) -> Any:
        return client.submit(function, *arguments, workers=[self.address], pure=False)

    def ask(self, client: Any, function: Callable[..., object], *arguments: object) -> None:
        # Fetching a result can hang as well as making it, so both happen off this thread.
        fetch = _fetch(self.submit(client, function, *arguments))
        self.answer = asyncio.run_coroutine_threadsafe(fetch, client.loop.asyncio_loop)
        self.waited = 0.0

    def release(self) -> None:
        if self.answer is not None:
            self.answer.cancel()
        self.answer = self.slot = None


async def _fetch(task: Any) -> Any:
    try:
        return await task
    finally:
        task.release()


class DaskExecutor:
    """Uses every worker of the `deployment`, which is opened when there is work for it.

    A worker that gives no answer in `timeout` seconds counts as hung. `say` is told of a wait for workers.
    """

    def __init__(
        self,
        deployment: Deployment,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        guard: MemoryGuard | None = None,
        say: Callable[[str], None] = logger.info,
    ) -> None:
        self._deployment = deployment
        self._timeout = timeout
        self._guard = guard or MemoryGuard()
        self._guard.workers = deployment.pids
        self._say = say
        self._workers: dict[str, _Worker] = {}
        self._failed_starts = self._most_workers = 0
        self._next_roll_call = self._next_replenishing = self._next_notice = 0.0

    def run(self, work: Work, items: Iterable[Item], sink: Sink | None = None) -> Iterator[Item]:
        backlog = Backlog(items)
        ready = backlog.take()  # always one batch ahead, which tells whether any work is left
        with self._pickled(work) as pickled:
            try:
                while ready or any(worker.batch for worker in self._workers.values()):
                    failures = self._call_roll(backlog)
                    ready = self._assign(pickled, ready, backlog)
                    results = self._gather(backlog)
                    ready = self._assign(pickled, ready, backlog)  # they go on while the results are stored
                    yield from stored(failures + results, sink)
                    self._adapt(backlog)
                    ready = ready or backlog.take()
            except BaseException:
                self.close()
                raise
            for worker in self._workers.values():
                worker.release()

    def close(self) -> None:
        while self._workers:
            self._workers.popitem()[1].release()
        self._deployment.close()

    @contextmanager
    def _pickled(self, work: Work) -> Iterator[bytes]:
        if self._deployment.scratch is None:
            yield pickle.dumps(work, pickle.HIGHEST_PROTOCOL)
            return
        with TemporaryDirectory(prefix="amrbatch-", dir=self._deployment.scratch) as folder:
            yield pickle_sharing_weights(work, Path(folder))

    def _call_roll(self, backlog: Backlog) -> list[Item]:
        """Take on the workers that have joined, and take back the batches of those that have left."""
        if self._deployment.client is None:
            self._deployment.open()
            self._next_notice = time.monotonic() + _FIRST_NOTICE_SECONDS
        now = time.monotonic()
        if now < self._next_roll_call and self._workers:
            return []
        self._next_roll_call = now + POLL_SECONDS
        if now >= self._next_replenishing:
            self._next_replenishing = now + _REPLENISH_SECONDS
            self._deployment.replenish()
        present = self._present()
        if present:
            self._next_notice = now + _FIRST_NOTICE_SECONDS
        elif now >= self._next_notice:
            self._next_notice = now + _NOTICE_SECONDS
            self._say(self._deployment.waiting)
        self._most_workers = max(self._most_workers, len(present))
        for address in present.difference(self._workers):
            self._workers[address] = _Worker(address)
        gone = [worker for address, worker in self._workers.items() if address not in present]
        return [failure for worker in gone for failure in self._lose(worker, backlog, "left the cluster")]

    def _present(self) -> set[str]:
        with self._reaching_scheduler() as client:
            return set(client.nthreads(callback_timeout=_SCHEDULER_SECONDS)) - self._deployment.restarting

    @contextmanager
    def _reaching_scheduler(self) -> Iterator[Any]:
        try:
            yield self._deployment.client
        except Exception as error:  # what a closed client raises depends on how far it has got
            if self._deployment.client.status == "running" and not isinstance(error, OSError):
                raise
            raise AmrbatchError(
                "the Dask scheduler has gone; once it is back, the same command goes on from here"
            ) from error

    def _assign(self, pickled: bytes, ready: list[Item], backlog: Backlog) -> list[Item]:
        """Give each idle worker its next request. Returns the batch that is ready after those."""
        for worker in self._workers.values():
            if ready and worker.answer is None:
                self._request(worker, pickled, ready)
                ready = backlog.take() if worker.batch else ready
        return ready

    def _request(self, worker: _Worker, pickled: bytes, batch: list[Item]) -> None:
        with self._reaching_scheduler() as client:
            if not worker.is_checked:  # through the standard library, which is the same in any version
                worker.ask(client, pkgutil.resolve_name, "amrbatch:__version__")
            elif worker.slot is not None:
                worker.batch = batch
                worker.ask(client, do_batch, worker.slot, pickle.dumps(batch))
            elif sum(other.is_loading for other in self._workers.values()) < _LOADS_AT_ONCE:
                worker.slot = worker.submit(client, Slot)
                worker.ask(client, load_work, worker.slot, pickled)

    def _gather(self, backlog: Backlog) -> list[Item]:
        busy = {worker.answer: worker for worker in self._workers.values() if worker.answer is not None}
        if not busy:
            time.sleep(POLL_SECONDS)
            return []
        start = time.monotonic()
        answered, _ = futures.wait(busy, POLL_SECONDS, futures.FIRST_COMPLETED)
        waited = polled_since(start)
        results = []
        for answer, worker in busy.items():
            worker.waited += waited
            if answer in answered:
                results += self._receive(worker, answer, backlog)
            elif worker.waited > self._timeout:
                self._deployment.restart(worker.address)
                results += self._lose(worker, backlog, f"gave no answer in {self._timeout:g} seconds")
        return results

    def _receive(self, worker: _Worker, future: futures.Future[Any], backlog: Backlog) -> list[Item]:
        try:
            answer = future.result()
        except Exception as error:
            if worker.is_checked or not isinstance(error, ImportError):
                self._present()  # the fault may be the scheduler's
                return self._lose(worker, backlog, f"failed: {last_line(error)}")
            raise _refusal(worker, "no amrbatch") from error
        worker.answer = None
        if not worker.is_checked:
            if answer != __version__:
                raise _refusal(worker, f"amrbatch {answer}")
            worker.is_checked = True
            return []
        answer = pickle.loads(answer)
        if isinstance(answer, Exception):
            raise answer
        if not isinstance(answer, Done):
            self._failed_starts = 0
            return []
        worker.batch = []
        backlog.finished(answer)
        return answer.results

    def _lose(self, worker: _Worker, backlog: Backlog, cause: str) -> list[Item]:
        del self._workers[worker.address]
        was_asked = worker.answer is not None
        worker.release()
        if worker.batch:
            logger.warning("a worker %s; another takes over its sentences", cause)
            return backlog.lost(worker.batch, cause)
        self._failed_starts += was_asked
        if self._failed_starts >= FAILED_STARTS * self._most_workers:
            raise AmrbatchError(f"workers keep failing before they can start (the last {cause})")
        return []

    def _adapt(self, backlog: Backlog) -> None:
        """Smaller batches near the memory limit. Past it, the cluster starts again with a worker less."""
        pressure = self._guard.pressure()
        if pressure in (Pressure.HIGH, Pressure.OVER):
            backlog.shrink()
        if pressure is not Pressure.OVER:
            return
        if not self._deployment.give_up_a_worker():
            raise self._guard.exceeded()
        logger.warning("memory is past its limit; going on with smaller batches and a worker less")
        for worker in self._workers.values():
            backlog.put_back(worker.batch)
        self.close()
        self._guard.measure()


def _refusal(worker: _Worker, found: str) -> InputError:
    return InputError(
        f"the Dask worker at {worker.address} has {found}; "
        f"install amrbatch {__version__} there, as here, and start the worker again"
    )
