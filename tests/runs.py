"""A job so small that a run takes about two seconds."""

import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager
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


def write_job(folder, more=""):
    """Returns the job file, with a part of the starter corpus beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    for split, corpus in read_named("starter").items():
        graphs = [to_penman(entry.graph, {"id": entry.id, "snt": entry.sentence}) for entry in corpus.entries]
        (folder / f"{split}.amr").write_text("\n\n".join(graphs[::7]) + "\n")
    (folder / "small.yaml").write_text(SMALL_JOB + more)
    return folder / "small.yaml"


def amrbatch(*arguments, stdin=None):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], stdin, catch_exceptions=False)


def run(job, out, *arguments):
    result = amrbatch("run", job, "--out", out, *arguments)
    assert result.exit_code == 0, result.stderr
    return result


@contextmanager
def started(job, folder, *arguments, until="collect.1", **options):
    """A run in a process of its own, once it has finished the stage `until`."""
    command = [sys.executable, "-m", "amrbatch", "run", job, "--out", folder, *arguments]
    process = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)
    try:
        while not ((folder / "manifest.json").exists() and until in stages(folder)):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.005)
        yield process
    finally:
        if process.poll() is None:
            process.kill()
        process.communicate()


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
