import os
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from amrbatch.errors import AmrbatchError
from amrbatch.worker.machine import network_file_system, usable_cores, usable_memory
from amrbatch.worker.memory import MB, MemoryGuard, held_by
from amrbatch.worker.processes import ProcessExecutor
from tests.runs import amrbatch, model_hash, one_line_error, run_apart
from tests.worker.works import hoard


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/slurm/job\n",
            "sys/fs/cgroup/slurm/job/cpu.max": "max 100000\n",
            "sys/fs/cgroup/slurm/job/memory.max": "max\n",
            "sys/fs/cgroup/slurm/cpu.max": "250000 100000\n",
            "sys/fs/cgroup/slurm/memory.max": "5000000\n",
        },
        {
            "proc/self/cgroup": "4:cpu,cpuacct:/job\n3:memory:/job\n",
            "sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us": "300000\n",
            "sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us": "100000\n",
            "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "-1\n",
            "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
            "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "5000000\n",
        },
    ],
)
def test_affinity_and_control_groups_bound_the_cores_and_the_memory(tmp_path, monkeypatch, files):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert (usable_cores(tmp_path), usable_memory(tmp_path)) == (8, psutil.virtual_memory().total)
    write(tmp_path, files)
    assert (usable_cores(tmp_path), usable_memory(tmp_path)) == (3, 5_000_000)


def test_the_nearest_mount_decides_whether_a_folder_is_on_the_network(tmp_path, monkeypatch):
    mounts = {"/": "ext4", tmp_path / "home": "nfs4", tmp_path / "home/fast": "tmpfs"}
    listed = [SimpleNamespace(mountpoint=str(point), fstype=kind) for point, kind in mounts.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: listed)
    found = [network_file_system(tmp_path / name) for name in ("homely", "home/me", "home/fast/me")]
    assert found == [None, "nfs4", None]


def hoarding(room, sizes):
    guard = MemoryGuard(held_by(os.getpid()) + room)
    with closing(ProcessExecutor(2, guard=guard)) as executor:
        return dict(executor.run(hoard, enumerate(sizes)))


def test_workers_that_grow_are_let_go_and_the_work_still_gets_done(caplog):
    pids = hoarding(300 * MB, [20 * MB] * 40)
    assert sorted(pids) == list(range(40))
    assert len(set(pids.values())) > 2
    assert "memory is near its limit" in caplog.text


def test_one_item_that_cannot_fit_stops_the_work_and_is_not_set_aside():
    with pytest.raises(AmrbatchError, match="raise memory_limit"):
        hoarding(150 * MB, [400 * MB])


def test_a_model_that_cannot_fit_is_refused_before_anything_is_written(finished, tmp_path):
    settings = ["--set=memory_limit=1GB", "--set=learner.hash_bits=26"]
    line = one_line_error(amrbatch("run", finished.job, "--out", tmp_path / "run", *settings))
    assert (
        "memory_limit is 1.0GB, and this job needs about 2.9GB" in line
    )  # 2^26 weights of 40 bytes, and more
    assert not (tmp_path / "run").exists()


def test_the_limit_sets_the_number_of_workers(finished, tmp_path):
    result = run_apart(finished.job, tmp_path / "run", "--workers=64", "--set=memory_limit=1.2GB")
    assert "using 11 of 64 workers" in result.stderr
    assert model_hash(tmp_path / "run") == finished.hash
