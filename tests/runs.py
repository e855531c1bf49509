"""A job so small that a run takes about two seconds."""

import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import psutil
from click.testing import CliRunner

from amrbatch.amr.notation import to_penman
from amrbatch.amr.splits import read_named
from amrbatch.cli import main

JOBS = Path(__file__).parents[1] / "jobs"
SMALL_JOB = """\
train: train.amr
dev: dev.amr
test: test.amr
iterations: 3
window: 1
workers: 1
learner:
  epochs: 2
  hash_bits: 16
"""


@cache
def _starter_graphs():
    return {
        split: [to_penman(entry.graph, {"id": entry.id, "snt": entry.sentence}) for entry in corpus.entries]
        for split, corpus in read_named("starter").items()
    }


def write_starter(folder, train_step, other_step):
    """`train.amr`, `dev.amr` and `test.amr`, with one graph of the starter corpus in each step."""
    for split, graphs in _starter_graphs().items():
        step = train_step if split == "train" else other_step
        (folder / f"{split}.amr").write_text("\n\n".join(graphs[::step]) + "\n")


def write_job(folder, more=""):
    """Returns the job file, with a part of the starter corpus beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    write_starter(folder, 7, 7)
    (folder / "small.yaml").write_text(SMALL_JOB + more)
    return folder / "small.yaml"


def amrbatch(*arguments, stdin=None):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], stdin, catch_exceptions=False)


def run(job, out, *arguments):
    result = amrbatch("run", job, "--out", out, *arguments)
    assert result.exit_code == 0, result.stderr
    return result


def run_apart(job, out, *arguments):
    """For a `memory_limit`, against which all that earlier tests have left in this process would count."""
    command = [sys.executable, "-m", "amrbatch", "run", job, "--out", out, *arguments]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result


@contextmanager
def started(job, folder, *arguments, until="collect.1", **options):
    """A run in a process of its own, once it has finished the stage `until`."""
    command = [sys.executable, "-m", "amrbatch", "run", job, "--out", folder, *arguments]
    process = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)
    try:
        await_stage(process, folder, until)
        yield process
    finally:
        if process.poll() is None:
            process.kill()
        process.communicate()


def await_stage(process, folder, stage):
    while not ((folder / "manifest.json").exists() and stage in stages(folder)):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)


def model_hash(folder):
    return hashlib.sha256((folder / "model.amrb").read_bytes()).hexdigest()


def stages(folder):
    return json.loads((folder / "manifest.json").read_text())["stages"]


def one_line_error(result, status=2):
    assert result.exit_code == status
    *_, line = result.stderr.splitlines()
    assert line.startswith("error: ")
    assert "Traceback" not in result.stderr
    return line
