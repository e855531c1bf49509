import io
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest

from amrbatch.amr.formats import Format
from amrbatch.errors import InputError
from amrbatch.job import batch
from amrbatch.job.batch import BatchJob, parse_to_file, parse_to_stream
from amrbatch.job.runner.progress import Lines
from amrbatch.job.unfinished import Unfinished
from amrbatch.store.models import read_model, write_model

LINES = [f'{{"sentence": "The boy saw {number} dogs."}}\n' for number in range(150)]


def undisturbed(job):
    stream = io.BytesIO()
    parse_to_stream(job, stream)
    return stream.getvalue()


@pytest.fixture
def stopped(finished, tmp_path, monkeypatch):
    """A job that a bad line stopped after 100 sentences, with that line mended."""
    monkeypatch.setattr(batch, "SAVE_SECONDS", 0)
    job = BatchJob(str(tmp_path / "in.jsonl"), finished.folder)
    (tmp_path / "in.jsonl").write_text("".join(LINES[:100]) + "oops\n")
    with pytest.raises(InputError, match=":101:"):
        parse_to_file(job, tmp_path / "out", Lines())
    assert not (tmp_path / "out").exists()
    (tmp_path / "in.jsonl").write_text("".join(LINES))
    return job


def test_a_resumed_job_drops_what_was_written_after_its_last_save(stopped, tmp_path, capsys):
    with (tmp_path / "out.unfinished" / "pieces").open("ab") as pieces:
        pieces.write(b"# ::id 101\n(h / hal")
    parse_to_file(stopped._replace(workers=2), tmp_path / "out", Lines())
    assert "going on after 100 sentences" in capsys.readouterr().err
    assert (tmp_path / "out").read_bytes() == undisturbed(stopped)
    assert not (tmp_path / "out.unfinished").exists()


@pytest.mark.parametrize("change", ["input", "model", "options", "pieces", "progress.json"])
def test_a_job_starts_again_after_a_change(stopped, tmp_path, capsys, change):
    job = stopped
    if change == "input":
        (tmp_path / "in.jsonl").write_text("".join(LINES).replace("saw 7 ", "fed 7 "))
    elif change == "model":
        write_model(tmp_path / "other", dict(reversed(read_model(job.model).items())))
        job = job._replace(model=tmp_path / "other")
    elif change == "options":
        job = job._replace(output=Format(alignments=True))
    else:
        file = tmp_path / "out.unfinished" / change
        file.write_bytes(b"?" + file.read_bytes()[1:])
    parse_to_file(job, tmp_path / "out", Lines())
    assert "going on" not in capsys.readouterr().err
    assert (tmp_path / "out").read_bytes() == undisturbed(job)


def test_two_jobs_cannot_write_one_file(tmp_path):
    with closing(Unfinished(tmp_path / "out", "a")), pytest.raises(InputError, match="another amrbatch"):
        Unfinished(tmp_path / "out", "a")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_job_leaves_no_output_and_resumes_to_the_same_file(finished, tmp_path, number):
    out, text = tmp_path / "out", "".join(LINES).encode()
    command = [
        sys.executable,
        "-m",
        "amrbatch",
        "parse",
        "--from=jsonl",
        "--model",
        finished.folder,
        "-o",
        out,
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(text)
        while process.poll() is None and not (tmp_path / "out.unfinished" / "progress.json").exists():
            time.sleep(0.01)
        os.kill(process.pid, number)
        process.wait()
    assert not out.exists()
    resumed = subprocess.run(command, input=text, capture_output=True, check=True)
    assert b"going on after" in resumed.stderr
    (tmp_path / "in.jsonl").write_bytes(text)
    assert out.read_bytes() == undisturbed(BatchJob(str(tmp_path / "in.jsonl"), finished.folder))
