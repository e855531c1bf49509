"""A job so small that a run takes about two seconds."""

import hashlib
import json
from pathlib import Path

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
