"""The executor for one machine: worker processes, replaced when they die or hang."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Pipe, wait
from pathlib import Path
from tempfile import TemporaryDirectory

import amrbatch
from amrbatch.errors import AmrbatchError
from amrbatch.worker.backlog import BATCH_SECONDS, Backlog
from amrbatch.worker.memory import MemoryGuard, Pressure, held_by
from amrbatch.worker.sharing import pickle_sharing_weights
from amrbatch.worker.units import Done, Item, Sink, Work

logger = logging.getLogger(__name__)

DEFAULT_TIMEOUT = 600.0
_POLL_SECONDS = 0.25
_FAILED_STARTS = 5
_CALM_SECONDS = 10.0  # after memory was short, before a worker is added again


def environment_of_child() -> dict[str, str]:
    """One in which Python finds this very copy of amrbatch."""
    roots = [str(Path(amrbatch.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(roots)}


class _Worker:
    """A child process, and the one request that it has not yet answered."""

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "amrbatch.worker.child", str(theirs.fileno()), str(os.getpid())],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env={**environment_of_child(), "OPENBLAS_NUM_THREADS": "1"},
                process_group=0,  # Ctrl-C is for the parent, which stops its workers itself
            )
        self.work: bytes | None = None
        self.loading = False  # whether it is loading `work`, and has yet to get `batch`
        self.batch: list[Item] = []
        self.batches_done = 0
        self.waited: float | None = None  # seconds since the request, or None when idle
        with suppress(OSError):
            self.connection.send(sys.path)

    def ask(self, request: bytes | list[Item]) -> None:
        self.waited = 0.0
        with suppress(OSError):  # if it is dead, that shows when its answer is read
            self.connection.send(request)

    def stop(self) -> str:
        """Returns how it ended."""
        self.process.kill()
        self.connection.close()
        status = self.process.wait()
        return f"died of {signal.Signals(-status).name}" if status < 0 else f"exited with status {status}"


class ProcessExecutor:
    """Up to `workers` processes, started when there is work for them.

    One that gives no answer in `timeout` seconds counts as hung. `scratch` is where the weights that the
    workers share are put; by default, the system's temporary folder. While the `guard` says that memory
    is short, there are fewer workers and smaller batches.
    """

    def __init__(
        self,
        workers: int,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        scratch: Path | None = None,
        guard: MemoryGuard | None = None,
        batch_seconds: float = BATCH_SECONDS,
    ) -> None:
        self._batch_seconds = batch_seconds
        self._most = self._allowed = workers
        self._guard = guard or MemoryGuard()
        self._guard.workers = lambda: [worker.process.pid for worker in list(self._workers)]
        self._adapted = 0.0
        self._timeout = timeout
        self._scratch = scratch
        self._workers: list[_Worker] = []
        self._failed_starts = 0

    def run(self, work: Work, items: Iterable[Item], sink: Sink | None = None) -> Iterator[Item]:
        backlog = Backlog(items, self._most, self._batch_seconds)
        with TemporaryDirectory(prefix="amrbatch-", dir=self._scratch) as folder:
            pickled = pickle_sharing_weights((work, sink), Path(folder))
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
        """Give each idle worker a batch. Returns whether any is busy."""
        idle = [worker for worker in self._workers if worker.waited is None]
        chosen = []
        while (idle or len(self._workers) < self._allowed) and (batch := backlog.take()):
            if not idle:
                idle.append(_Worker())
                self._workers += idle
            chosen.append(idle.pop(0))
            chosen[-1].batch = batch
        # Only now, because a large request waits for its worker to start, and all should start together.
        for worker in chosen:
            worker.ask(worker.batch if worker.work is pickled else pickled)
            if worker.work is not pickled:
                worker.work, worker.loading = pickled, True
        return any(worker.waited is not None for worker in self._workers)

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
        if is_last and largest.batches_done == 0 and len(largest.batch) == 1:
            raise self._guard.exceeded()
        self._workers.remove(largest)
        largest.stop()
        if largest.waited is not None:
            backlog.put_back(largest.batch)
        self._allowed = max(len(self._workers), 1)
        self._guard.measure()
        logger.warning(
            "memory is near its limit; going on with smaller batches and %d worker(s)", self._allowed
        )

    def _gather(self, backlog: Backlog) -> Iterator[Item]:
        busy = [worker for worker in self._workers if worker.waited is not None]
        start = time.monotonic()
        answered = wait([worker.connection for worker in busy], _POLL_SECONDS)
        # Time in which this process was itself suspended must not count against the workers.
        waited = min(time.monotonic() - start, 2 * _POLL_SECONDS)
        for worker in busy:
            if worker.connection in answered:
                yield from self._receive(worker, backlog)
            else:
                worker.waited = (worker.waited or 0.0) + waited
                if worker.waited > self._timeout:
                    yield from self._replace(worker, backlog, f"gave no answer in {self._timeout:g} seconds")

    def _receive(self, worker: _Worker, backlog: Backlog) -> list[Item]:
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            return self._replace(worker, backlog)
        if isinstance(answer, Exception):
            raise answer
        if isinstance(answer, Done):
            worker.waited = None
            worker.batches_done += 1
            backlog.finished(answer)
            return answer.results
        self._failed_starts = 0
        worker.loading = False
        worker.ask(worker.batch)
        return []

    def _replace(self, worker: _Worker, backlog: Backlog, cause: str | None = None) -> list[Item]:
        self._workers.remove(worker)
        ending = worker.stop()
        cause = cause or ending
        if not worker.loading:
            logger.warning("a worker %s; another takes over its sentences", cause)
            return backlog.lost(worker.batch, cause)
        self._failed_starts += 1
        if self._failed_starts >= _FAILED_STARTS * self._most:
            raise AmrbatchError(f"workers keep failing before they can start (the last {cause})")
        backlog.put_back(worker.batch)
        return []
