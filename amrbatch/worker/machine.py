"""What this process may use of the machine: its cores, its memory, and what kind of disk a folder is on."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

import psutil

_NETWORK_FILE_SYSTEMS = tuple(
    """nfs cifs smb afs afpfs lustre gpfs beegfs ceph glusterfs panfs wekafs
    sshfs s3fs gcsfuse 9p drvfs""".split()
)


def usable_cores(root: Path = Path("/")) -> int:
    """The cores in the CPU affinity, or fewer if a control group's quota allows no more."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group in _control_groups("cpu", root):
        quota = _numbers(group / "cpu.max") or [
            *_numbers(group / "cpu.cfs_quota_us"),
            *_numbers(group / "cpu.cfs_period_us"),
        ]
        if len(quota) == 2 and min(quota) > 0:
            cores = min(cores, math.ceil(quota[0] / quota[1]))
    return cores


def usable_memory(root: Path = Path("/")) -> int:
    """The machine's memory in bytes, or a control group's limit if that is lower."""
    limits = [
        limit
        for group in _control_groups("memory", root)
        for name in ("memory.max", "memory.limit_in_bytes")
        for limit in _numbers(group / name)
    ]
    return min([psutil.virtual_memory().total, *limits])


def _control_groups(controller: str, root: Path) -> Iterator[Path]:
    """The folder of this process's group, in version 1 or 2, and of each group above it."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            group = Path(name.lstrip("/"))
            yield from (root / "sys/fs/cgroup" / controllers / above for above in (group, *group.parents))


def _numbers(path: Path) -> list[int]:
    """Empty if the file is missing, or says "max"."""
    try:
        return [int(field) for field in path.read_text().split()]
    except (OSError, ValueError):
        return []


def network_file_system(folder: Path) -> str | None:
    """The type of the folder's file system, if it is one that is reached over a network."""
    folder = folder.resolve()
    mounts = [mount for mount in psutil.disk_partitions(all=True) if folder.is_relative_to(mount.mountpoint)]
    if not mounts:
        return None
    kind = max(reversed(mounts), key=lambda mount: len(mount.mountpoint)).fstype
    return kind if kind.removeprefix("fuse.").startswith(_NETWORK_FILE_SYSTEMS) else None
