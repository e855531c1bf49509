"""The Dask executor, on real clusters that keep to loopback. There is no Slurm: `sbatch` is a mock."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing
from itertools import count, islice
from pathlib import Path

import psutil
import pytest

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.job.runner.run import Run
from amrbatch.worker import cluster, deployments
from amrbatch.worker.cluster import DaskExecutor
from amrbatch.worker.deployments import Local, Running, Slurm
from amrbatch.worker.memory import MemoryGuard, Pressure
from amrbatch.worker.units import Failure
from tests.runs import amrbatch, model_hash, one_line_error, run
from tests.waiting import has_ended, wait_until
from tests.worker.cluster_works import Counted
from tests.worker.works import by_whim, square

distributed = pytest.importorskip("distributed")

FINE = "nothing", None
DASK = "--set", "executor=dask", "--set", "reuse=false"
ON_LOOPBACK = {"memory": "1GB", "scheduler_options": {"host": "127.0.0.1"}}


@pytest.fixture(scope="module", autouse=True)
def _no_route_is_looked_up():
    def loopback_only(host, port, family):
        assert host == "127.0.0.1"
        return host

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(distributed.utils, "_get_ip", loopback_only)
        yield


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """A cluster that the executor knows only by its address, as it would one on other machines."""
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        processes=True,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        n_workers=2,
        threads_per_worker=1,
        local_directory=str(tmp_path_factory.mktemp("dask")),
        silence_logs=50,
    ) as started:
        yield started


def results(executor, work, payloads):
    found = list(executor.run(work, enumerate(payloads)))
    assert sorted(index for index, _ in found) == list(range(len(payloads)))
    return [result for _, result in sorted(found, key=lambda item: item[0])]


def listening(*pids):
    sockets = [each for pid in pids for each in psutil.Process(pid).net_connections()]
    return {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}


def test_work_is_unpickled_once_a_stage_on_each_worker(running, tmp_path):
    with closing(DaskExecutor(Running(running.scheduler_address))) as executor:
        for stage in ("first", "second"):
            doers = set(results(executor, Counted(tmp_path / stage), range(500)))
            loaders = [int(pid) for pid in (tmp_path / stage).read_text().split()]
            assert len(loaders) == len(set(loaders))
            assert doers <= set(loaders)
        wait_until(lambda: not running.scheduler.tasks)


def test_items_are_taken_only_as_they_are_needed(running):
    endless = count()
    with closing(DaskExecutor(Running(running.scheduler_address))) as executor:
        assert len(list(islice(executor.run(square, enumerate(endless)), 10))) == 10
    assert next(endless) < 200


def test_results_go_to_the_sink_and_failures_do_not(running):
    stored = []
    with closing(DaskExecutor(Running(running.scheduler_address))) as executor:
        found = dict(executor.run(by_whim, enumerate([("raise", None), FINE]), stored.extend))
        assert (found, stored) == ({0: Failure("ValueError: no good"), 1: None}, [(1, "done")])
        with pytest.raises(OSError, match="No space left"):
            results(executor, by_whim, [("fill the disk", None)])


def test_a_worker_of_another_version_is_refused(running, monkeypatch):
    monkeypatch.setattr(cluster, "__version__", "99.0")
    with pytest.raises(InputError, match=r"has amrbatch \d.*install amrbatch 99\.0"):
        results(DaskExecutor(Running(running.scheduler_address)), square, [1])


def test_the_model_is_the_same_though_a_worker_is_killed_mid_iteration(
    running, finished, tmp_path, monkeypatch
):
    request, killed = DaskExecutor._request, []

    def kill_one_that_is_given_a_batch(executor, worker, pickled, batch):
        if not killed and worker.slot is not None and "collect.2" in "".join(stages_begun):
            (nanny,) = (each for each in running.workers.values() if each.worker_address == worker.address)
            killed.append(nanny.pid)
            os.kill(nanny.pid, signal.SIGKILL)
        request(executor, worker, pickled, batch)

    stages_begun, tracking = [], Run.tracking
    monkeypatch.setattr(Run, "tracking", lambda *args: stages_begun.append(args[1]) or tracking(*args))
    monkeypatch.setattr(DaskExecutor, "_request", kill_one_that_is_given_a_batch)
    result = run(finished.job, tmp_path / "run", *DASK, "--set", f"scheduler={running.scheduler_address}")
    assert "another takes over its sentences" in result.stderr
    assert model_hash(tmp_path / "run") == finished.hash


def test_a_hung_remote_worker_does_not_hang_the_run(running, tmp_path, caplog):
    with closing(DaskExecutor(Running(running.scheduler_address), timeout=2)) as executor:
        assert results(executor, by_whim, [FINE, ("hang", tmp_path / "once"), FINE]) == ["done"] * 3
    assert "gave no answer" in caplog.text


def test_an_item_that_kills_every_worker_is_given_up_and_its_neighbours_are_not(tmp_path):
    guard = MemoryGuard()
    with closing(DaskExecutor(Local(2, tmp_path), guard=guard)) as executor:
        assert results(executor, square, [3]) == [9]
        assert len(guard.workers()) == 2
        assert listening(os.getpid(), *guard.workers()) == {"127.0.0.1"}
        first, killer, last = results(executor, by_whim, [FINE, ("die", None), FINE])
    assert first == last == "done"
    assert killer.reason.startswith("it stopped 3 workers in a row")


def test_past_the_memory_limit_a_local_worker_is_given_up(tmp_path):
    guard = MemoryGuard()
    guard.pressure = lambda: Pressure.OVER if len(guard.workers()) > 1 else Pressure.LOW
    with closing(DaskExecutor(Local(2, tmp_path), guard=guard)) as executor:
        assert results(executor, square, range(20)) == [value**2 for value in range(20)]
        (worker,) = map(psutil.Process, guard.workers())
    assert has_ended(worker)


def test_a_stopped_run_leaves_no_worker_and_resumes_to_the_same_model(finished, tmp_path):
    out = tmp_path / "run"
    command = [sys.executable, "-m", "amrbatch", "run", finished.job, "--out", out, *DASK]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as parent:
        next(line for line in parent.stderr if line.startswith("collect."))
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.terminate()
        said = parent.stderr.read()
    assert parent.returncode == 1
    assert "stopped by SIGTERM" in said
    assert "Traceback" not in said
    wait_until(lambda: all(map(has_ended, children)))
    run(finished.job, out, *DASK)
    assert model_hash(out) == finished.hash


def test_an_unreachable_scheduler_is_named(finished, tmp_path, monkeypatch):
    monkeypatch.setattr(deployments, "_CONNECT_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as closed:
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
    result = amrbatch("run", finished.job, "--out", tmp_path, *DASK, "--set", f"scheduler={address}")
    assert f"no Dask scheduler answers at {address}" in one_line_error(result, 1)


@pytest.mark.parametrize(
    ("settings", "cure"),
    [
        (["scheduler=tcp://127.0.0.1:1"], "add 'executor: dask'"),
        (["slurm.memory=1GB"], "add 'executor: dask'"),
        (["executor=dask", "scheduler=127.0.0.1"], "write it like tcp://host:8786"),
        (["executor=dask", "scheduler=tcp://127.0.0.1:1", "slurm.memory=1GB"], "keep either"),
        (["executor=dask", "slurm.memory=1GB"], "say where workers reach this machine"),
        (["executor=dask", "slurm.n_workers=2"], "the job's key 'workers'"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(finished, tmp_path, settings, cure):
    options = [part for setting in settings for part in ("--set", setting)]
    assert cure in one_line_error(amrbatch("run", finished.job, "--out", tmp_path, *options))


def test_a_missing_extra_gets_the_command_that_installs_it(finished, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    line = one_line_error(amrbatch("run", finished.job, "--out", tmp_path, *DASK))
    assert line.endswith('pip install ".[cluster]"')


@pytest.fixture
def sbatch(tmp_path, monkeypatch):
    """Keeps the script that it is given, and starts nothing."""
    mocks = {"sbatch": f'cp "$1" "{tmp_path}/submitted"; echo 7', "scancel": f'echo "$@" > "{tmp_path}/gone"'}
    for name, body in mocks.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return tmp_path / "sbatch"


def test_a_wait_in_the_slurm_queue_is_said_and_the_worker_that_comes_does_the_work(
    sbatch, tmp_path, monkeypatch
):
    monkeypatch.setattr(cluster, "_FIRST_NOTICE_SECONDS", 0)
    said, jobs = [], []

    def start_the_job(line):
        said.append(line)
        script = (tmp_path / "submitted").read_text().replace(sys.executable, f"exec {sys.executable}")
        jobs.append(subprocess.Popen(["bash", "-c", script], cwd=Path(__file__).parents[2]))

    worker = {"worker_extra_args": ["--host", "127.0.0.1"], "nanny": False, "local_directory": str(tmp_path)}
    slurm = Slurm(1, {**ON_LOOPBACK, **worker, "queue": "short"})
    try:
        with closing(DaskExecutor(slurm, say=start_the_job)) as executor:
            assert results(executor, square, [2, 3]) == [4, 9]
            assert listening(os.getpid(), jobs[0].pid) == {"127.0.0.1"}
    finally:
        for job in jobs:
            job.kill()
            job.wait()
    assert said == [Slurm.waiting]
    assert "#SBATCH -p short" in (tmp_path / "submitted").read_text()
    assert (tmp_path / "gone").read_text() == "7\n"


def test_a_mistyped_slurm_argument_is_named(sbatch):
    with pytest.raises(InputError, match="'partition'"):
        results(DaskExecutor(Slurm(1, {**ON_LOOPBACK, "partition": "short"})), square, [1])


def test_a_job_that_slurm_refuses_stops_the_run_with_the_reason(sbatch):
    sbatch.write_text("#!/bin/sh\necho 'no such partition' >&2; exit 1\n")
    with pytest.raises(AmrbatchError, match="could not be started: no such partition"):
        results(DaskExecutor(Slurm(1, ON_LOOPBACK)), square, [1])
