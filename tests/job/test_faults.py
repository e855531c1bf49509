"""Each fault that a long run meets. The run must end with the very model of an undisturbed one."""

import os
import resource
import shlex
import shutil
import signal
import subprocess
import sys

import pytest

from amrbatch.job.runner.manifest import Manifest
from amrbatch.store.cache import Cache
from amrbatch.worker import processes
from tests.runs import JOBS, amrbatch, model_hash, one_line_error, run, stages, started
from tests.waiting import has_ended, wait_until


def test_the_fault_script_finds_the_same_model_after_random_kills(finished):
    command = [sys.executable, "-m", "ops.bench.studies.faults", finished.job, "--kills=8"]
    result = subprocess.run(command, capture_output=True, text=True, cwd=JOBS.parent)
    assert result.returncode == 0, result.stderr
    assert "8 kills in" in result.stdout
    assert f"every model is {finished.hash}" in result.stdout


def test_after_a_kill_no_worker_lives_and_no_finished_stage_is_done_again(finished, tmp_path):
    folder = tmp_path / "run"
    with started(finished.job, folder, "--workers=2", until="learn.2.1") as process:
        workers = process.children()
        process.kill()
    assert workers
    wait_until(lambda: all(map(has_ended, workers)), seconds=10)
    before = stages(folder)
    run(finished.job, folder)
    assert model_hash(folder) == finished.hash
    assert all(stages(folder)[name]["seconds"] == stage["seconds"] for name, stage in before.items())
    assert not list(folder.rglob("*.part"))


def test_records_that_a_killed_stage_had_written_are_kept(finished, copied, monkeypatch):
    manifest = Manifest.read(copied)
    table = manifest.stages["collect.3"].table
    manifest.forget("collect.3")
    with Cache(copied / "cache") as cache:
        cache.delete(table, [3, 5])
    sent, real = [], processes.ProcessExecutor.run

    def noting(self, work, items, sink):
        items = list(items)
        sent.extend(index for index, _ in items)
        return real(self, work, items, sink)

    monkeypatch.setattr(processes.ProcessExecutor, "run", noting)
    run(finished.job, copied)
    assert sent == [3, 5]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_run_with_the_command_that_resumes_it(finished, tmp_path, number):
    folder = tmp_path / "my run"
    with started(finished.job, folder, "--fresh") as process:
        workers = process.children()
        process.send_signal(number)
        _, errors = process.communicate()
    assert process.returncode == 1
    assert not any(worker.is_running() for worker in workers)
    assert "Traceback" not in errors
    command = shlex.split(errors.splitlines()[-1].partition("run: ")[2])
    assert command == ["amrbatch", "run", str(finished.job), "--out", str(folder)]
    assert amrbatch(*command[1:]).exit_code == 0
    assert model_hash(folder) == finished.hash


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_a_dead_or_hung_worker_is_replaced(finished, tmp_path, number):
    with started(finished.job, tmp_path / "run", "--set=worker_timeout=3") as process:
        (worker,) = process.children()
        worker.send_signal(number)
        process.communicate()
    assert process.returncode == 0
    assert model_hash(tmp_path / "run") == finished.hash


POISON = """
import os, sys
if "amrbatch.worker.child" in sys.orig_argv:
    from amrbatch.worker.training import Collect
    collect = Collect.__call__
    Collect.__call__ = lambda self, index, item: os.abort() if index == 4 else collect(self, index, item)
"""


def test_a_sentence_that_kills_its_workers_is_set_aside_and_reported(finished, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(POISON)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    result = run(finished.job, tmp_path / "run", "--set=iterations=1")
    assert (
        "sentence 5 is set aside: it stopped 3 workers in a row (the last died of SIGABRT)" in result.stderr
    )
    assert "set aside in collect.1: sentence 5" in result.stdout


def test_a_file_that_may_not_grow_stops_the_run_until_there_is_room(finished, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    folder = tmp_path / "run"
    with started(finished.job, folder, until="lexicon") as process:
        process.kill()
    size = (finished.folder / "cache" / "data.mdb").stat().st_size // 2
    command = [sys.executable, "-m", "amrbatch", "run", finished.job, "--out", folder]
    result = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)
    assert result.returncode == 1
    assert "the disk is full" in result.stderr.splitlines()[-1]
    run(finished.job, folder)
    assert model_hash(folder) == finished.hash


@pytest.fixture
def small_disk(tmp_path):
    """A file system of its own, with a function that sets its size."""
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk], capture_output=True
    ).returncode:
        pytest.skip("this user may not mount a tmpfs")
    yield disk, lambda size: subprocess.run(["mount", "-o", f"remount,size={size}", disk], check=True)
    subprocess.run(["umount", "-l", disk], check=True)


def test_a_full_disk_stops_the_run_until_there_is_room(finished, small_disk):
    disk, resize = small_disk
    whole = sum(path.stat().st_size for path in finished.folder.rglob("*"))
    command = [sys.executable, "-m", "amrbatch", "run", finished.job, "--out", disk / "run"]
    for share in (0.1, 0.45, 0.55, 0.8):
        resize(int(share * whole))
        result = subprocess.run(command, capture_output=True, text=True)
        assert result.returncode == 1
        assert "the disk is full" in result.stderr.splitlines()[-1]
        assert "Traceback" not in result.stderr
    resize(20 * whole)
    run(finished.job, disk / "run")
    assert model_hash(disk / "run") == finished.hash


def flip_a_byte(path, place):
    with path.open("r+b") as file:
        file.seek(place)
        byte = file.read(1)[0]
        file.seek(place)
        file.write(bytes([byte ^ 0xFF]))


def damage_record(folder, stage):
    table = Manifest.read(folder).stages[stage].table
    with Cache(folder / "cache") as cache:
        index = cache.indices(table)[2]
        sealed = cache.get(table, index)
        cache.put(table, [(index, sealed[:-9] + b"?" + sealed[-8:])])


@pytest.fixture(scope="module")
def extended(finished, tmp_path_factory):
    """The model and the last checkpoint after four iterations, with counters that last the whole run."""
    folder = tmp_path_factory.mktemp("extended") / "run"
    run(finished.job, folder, "--set=iterations=4", "--set=alpha_scope=run")
    return model_hash(folder), stages(folder)["learn.4.2"]["info"]["checksum"]


@pytest.fixture(scope="module")
def unextended(finished, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unextended") / "run"
    run(finished.job, folder, "--set=alpha_scope=run")
    return folder


DAMAGE = {
    "instances": lambda folder: damage_record(folder, "collect.3"),
    "an example": lambda folder: damage_record(folder, "align"),
    "counters": lambda folder: damage_record(folder, "learn.3.2"),
    "a checkpoint": lambda folder: flip_a_byte(folder / "stages" / "learn.3.2.bin", 500),
    "every checkpoint": lambda folder: [path.write_bytes(b"") for path in folder.glob("stages/learn.*")],
    "a classifier": lambda folder: (folder / "stages" / "classifier.3.bin").unlink(),
    "the head of the cache": lambda folder: (folder / "cache" / "data.mdb").write_bytes(bytes(9000)),
    "the tail of the cache": lambda folder: os.truncate(folder / "cache" / "data.mdb", 100_000),
}


@pytest.mark.parametrize("what", DAMAGE)
def test_what_is_damaged_is_found_and_made_again(finished, unextended, extended, tmp_path, what):
    folder = shutil.copytree(unextended, tmp_path / "run")
    DAMAGE[what](folder)
    result = run(finished.job, folder, "--set=iterations=4", "--set=alpha_scope=run")
    assert "warning: " in result.stderr
    assert (model_hash(folder), stages(folder)["learn.4.2"]["info"]["checksum"]) == extended
    assert amrbatch("cache", "verify", folder).exit_code == 0


def test_a_damaged_model_is_written_again(finished, copied):
    flip_a_byte(copied / "model.amrb", 1000)
    assert "checksum" in one_line_error(amrbatch("parse", "--model", copied, stdin="Hello."))
    run(finished.job, copied)
    assert model_hash(copied) == finished.hash


def test_a_second_run_is_refused_and_told_who_holds_the_folder(finished, tmp_path):
    folder = tmp_path / "run"
    with started(finished.job, folder) as process:
        process.suspend()
        line = one_line_error(amrbatch("run", finished.job, "--out", folder, "--fresh"), status=1)
        assert f"in use by process {process.pid} of " in line
        assert "collect.1" in stages(folder)
    run(finished.job, folder)  # the holder is dead now
