"""Where Dask's workers come from: a scheduler that already runs, this machine, or Slurm's queue.

Nothing here listens beyond loopback, or looks up a route, unless the job names an address.
"""

import json
import logging
import shutil
import threading
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import psutil

from amrbatch.errors import AmrbatchError, InputError

LOOPBACK = "127.0.0.1"
_ANY_LOCAL_PORT = f"{LOOPBACK}:0"  # Dask serves HTTP even without a dashboard, by default on every interface
_CONNECT_SECONDS = 5
_CLOSE_SECONDS = 5
_RESTART_SECONDS = 60
_SETTINGS = {
    "distributed.admin.large-graph-warning-threshold": "1TB",  # the weights are an argument, on purpose
    "distributed.scheduler.worker-ttl": None,  # worker_timeout alone says when a worker is hung
    "distributed.worker.profile.enabled": False,
}


def _require(module: str) -> None:
    if find_spec(module) is None:
        raise InputError(
            f"executor: dask needs the package {module}; "
            'in a clone of amrbatch, run: pip install ".[cluster]"'
        )


def last_line(error: BaseException) -> str:
    return (str(error).strip() or type(error).__name__).splitlines()[-1]


class Deployment:
    """A connection to a scheduler, which can be opened again after it is closed."""

    waiting = "waiting for a worker"
    scratch: Path | None = None  # a folder that every worker can read, if there is one

    def __init__(self) -> None:
        _require("distributed")
        self.client: Any = None
        self.restarting: set[str] = set()
        self._opened = ExitStack()

    def open(self) -> None:
        import dask
        import distributed

        # They tell at length of each lost worker or refused job, which the run says in a line.
        for log in map(logging.getLogger, ["distributed", "distributed.client", "tornado.application"]):
            self._opened.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
        self._opened.enter_context(dask.config.set(_SETTINGS))
        address = self._start()
        connect: Any = distributed.Client
        try:
            self.client = connect(
                address, timeout=_CONNECT_SECONDS, set_as_default=False, direct_to_workers=False
            )
        except OSError:
            raise AmrbatchError(
                f"no Dask scheduler answers at {address}; start one there, or correct the key 'scheduler'"
            ) from None

    def close(self) -> None:
        client, self.client = self.client, None
        with self._opened, suppress(OSError):
            if client is not None:
                client.close(timeout=_CLOSE_SECONDS)

    def _start(self) -> Any:
        """Returns what a client connects to."""
        raise NotImplementedError

    def pids(self) -> list[int]:
        """The workers whose memory counts as the run's."""
        return []

    def replenish(self) -> None:
        """Ask for workers in place of those that have gone for good."""

    def give_up_a_worker(self) -> bool:
        """From the next opening on. Returns whether that can free any of the run's memory."""
        return False

    def restart(self, address: str) -> None:
        """Have a hung worker's nanny replace it, without waiting for that."""

        def restart(client: Any) -> None:
            with suppress(Exception):  # one that stays hung is found out again
                client.restart_workers([address], timeout=_RESTART_SECONDS, raise_for_error=False)
            self.restarting.discard(address)

        self.restarting.add(address)
        threading.Thread(target=restart, args=[self.client], daemon=True).start()


class Running(Deployment):
    """Someone else's scheduler and workers, which go on after the run."""

    def __init__(self, address: str) -> None:
        super().__init__()
        self._address = address
        self.waiting = f"waiting for a worker to join {address}"

    def _start(self) -> str:
        return self._address


class _Owned(Deployment):
    """A scheduler in this process, and `workers` workers that end with it."""

    def __init__(self, workers: int) -> None:
        super().__init__()
        self._workers = workers
        self._cluster: Any = None

    def _make(self) -> Any:
        """A cluster that has no workers yet."""
        raise NotImplementedError

    def _start(self) -> Any:
        self._cluster = cluster = self._make()
        self._opened.callback(self._stop)

        async def grow() -> None:
            cluster.scale(self._workers)
            await cluster._correct_state()  # `scale` alone would only log a failure

        try:
            cluster.sync(grow)
        except (RuntimeError, ValueError) as error:
            raise AmrbatchError(f"Dask's workers could not be started: {last_line(error)}") from error
        return cluster

    def _stop(self) -> None:
        cluster, self._cluster = self._cluster, None
        with suppress(OSError, RuntimeError, AssertionError):  # Dask asserts that every job had started
            cluster.close(timeout=_CLOSE_SECONDS)

    def replenish(self) -> None:
        self._cluster.scale(self._workers)


class Local(_Owned):
    def __init__(self, workers: int, scratch: Path) -> None:
        super().__init__(workers)
        self.scratch = scratch

    def _make(self) -> Any:
        import dask
        import distributed

        self._opened.enter_context(dask.config.set({"temporary-directory": str(self.scratch)}))
        make: Any = distributed.LocalCluster
        return make(
            host=LOOPBACK,
            protocol="tcp://",
            processes=True,
            dashboard_address=_ANY_LOCAL_PORT,
            scheduler_kwargs={"dashboard": False},
            n_workers=0,
            threads_per_worker=1,
            memory_limit=0,  # the memory guard holds the run as a whole
            preload=["amrbatch.worker.resident"],
            silence_logs=logging.CRITICAL,
        )

    def _nannies(self) -> list[Any]:
        cluster = self._cluster  # the heartbeat's thread asks too
        return [] if cluster is None else list(cluster.workers.values())

    def pids(self) -> list[int]:
        return [pid for nanny in self._nannies() if (pid := nanny.pid)]

    def give_up_a_worker(self) -> bool:
        if self._workers == 1:
            return False
        self._workers -= 1
        return True

    def restart(self, address: str) -> None:
        for nanny in self._nannies():
            if nanny.worker_address == address:
                _kill(nanny)

    def _stop(self) -> None:
        for nanny in self._nannies():  # Dask would wait for each to finish its batch
            nanny.close_gracefully()
            _kill(nanny)
        super()._stop()


def _kill(nanny: Any) -> None:
    if pid := nanny.pid:
        with suppress(psutil.Error):
            psutil.Process(pid).kill()


class Slurm(_Owned):
    waiting = "waiting for Slurm to start a worker; squeue shows the jobs"

    def __init__(self, workers: int, arguments: Mapping[str, Any]) -> None:
        super().__init__(workers)
        _require("dask_jobqueue")
        if shutil.which("sbatch") is None:
            raise InputError("slurm: there is no sbatch here; run on a machine that can submit jobs")
        self._arguments = arguments

    def _make(self) -> Any:
        from dask_jobqueue.slurm import SLURMCluster

        try:
            make: Any = SLURMCluster
            return make(**_with_defaults(self._arguments))
        except (TypeError, ValueError, RuntimeError) as error:
            problem = str(error).partition("\n")[0].partition(". Very likely")[0]
            raise InputError(f"slurm: {problem}; see the arguments of dask_jobqueue.SLURMCluster") from error


def _with_defaults(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """One process for each core, since a worker does one batch at a time; and no dashboards."""
    given = json.loads(json.dumps(arguments, default=str))  # plain strings, not those of a job file
    scheduler = {"dashboard": False, "dashboard_address": _ANY_LOCAL_PORT}
    worker = ["--no-dashboard", "--dashboard-address", _ANY_LOCAL_PORT]
    return {
        "cores": 1,
        "processes": given.get("cores", 1),
        "job_name": "amrbatch-worker",
        "silence_logs": logging.CRITICAL,
        **given,
        "scheduler_options": scheduler | (given.get("scheduler_options") or {}),
        "worker_extra_args": worker + (given.get("worker_extra_args") or []),
    }
