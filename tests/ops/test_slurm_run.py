"""The batch script, with real runs and real signals. There is no Slurm: `scontrol` is a mock."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.runs import model_hash

SCRIPT = Path(__file__).parents[2] / "ops" / "slurm-run.sh"
SCONTROL = """\
if [ "$1" = show ]; then echo "JobId=$3 PreemptTime=$PREEMPTED"; else echo "$@" >> "$ASKED"; fi
"""
UNTIL_STOPPED = "trap 'exit 1' TERM; echo collect. >&2; while :; do sleep 0.05; done"


class Node:
    def __init__(self, folder):
        self.folder = folder
        self.disk = folder / "local disk"
        self.disk.mkdir()
        self.command("scontrol", SCONTROL)
        self.command("amrbatch", f'exec "{sys.executable}" -m amrbatch "$@"')

    def command(self, name, body):
        (self.folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / name).chmod(0o755)

    def run(self, job, *options, send=None, **variables):
        """Returns the script's status and standard error. The signal is sent once training has begun."""
        environment = {
            **os.environ,
            "PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}",
            "SLURM_JOB_ID": "7",
            "SLURM_TMPDIR": str(self.disk),
            "ASKED": str(self.folder / "asked"),
            "PREEMPTED": "None",
            **variables,
        }
        command = [SCRIPT, job, self.folder / "run", *options]
        with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as script:
            if send:
                next(line for line in script.stderr if line.startswith("collect."))
                self.cache = (self.folder / "run" / "cache").resolve()
                script.send_signal(send)
            said = script.stderr.read()
        return script.returncode, said

    @property
    def requeues(self):
        asked = self.folder / "asked"
        return asked.read_text().count("requeue 7\n") if asked.exists() else 0


@pytest.fixture
def node(tmp_path):
    return Node(tmp_path)


def test_before_the_time_limit_the_job_is_requeued_and_then_ends_with_the_same_model(node, finished):
    status, said = node.run(finished.job, "--fresh", send=signal.SIGUSR1)
    assert (status, node.requeues) == (1, 1)
    assert "stopped by SIGTERM" in said
    assert node.cache.is_relative_to(node.disk.resolve())
    assert not list(node.disk.iterdir())

    status, said = node.run(finished.job, "--fresh", SLURM_RESTART_COUNT="1")
    assert (status, node.requeues) == (0, 1)
    assert "resuming" in said
    assert "again" not in said
    assert model_hash(node.folder / "run") == finished.hash


@pytest.mark.parametrize(("preempted", "requeues"), [("2030-01-01T00:00:00", 1), ("None", 0)])
def test_a_preempted_job_is_requeued_and_a_cancelled_one_is_not(node, preempted, requeues):
    node.command("amrbatch", UNTIL_STOPPED)
    status, _ = node.run("job.yaml", send=signal.SIGTERM, PREEMPTED=preempted)
    assert (status, node.requeues) == (1, requeues)


@pytest.mark.parametrize("status", [1, 2])
def test_a_run_that_fails_by_itself_is_not_requeued(node, status):
    node.command("amrbatch", f"exit {status}")
    assert (node.run("job.yaml")[0], node.requeues) == (status, 0)
