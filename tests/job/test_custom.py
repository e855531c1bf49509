"""The example of docs/custom-tasks.md, taken from the page."""

import random
import re
import runpy
from typing import get_args

import pytest

from amrbatch.learn.settings import AlgorithmName
from tests.runs import JOBS, amrbatch, model_hash, one_line_error, run, stages

PAGE = (JOBS.parent / "docs" / "custom-tasks.md").read_text()
TASK, JOB, USE = re.findall(r"```(?:python|yaml)\n(.*?)```", PAGE, re.DOTALL)
WORDS = ["the", "a", "big", "cat", "dog", "sleeps", "sees", "runs"]


@pytest.fixture
def job(tmp_path):
    generator = random.Random(1)
    for name, count in (("train", 40), ("dev", 10)):
        lines = [" ".join(generator.choices(WORDS, k=3)) for _ in range(count)]
        (tmp_path / f"{name}.txt").write_text("\n".join(lines))
    (tmp_path / "spacer.py").write_text(TASK)
    (tmp_path / "spacer.yaml").write_text(JOB)
    return tmp_path / "spacer.yaml"


def test_the_example_is_short_and_its_model_predicts(job, monkeypatch):
    assert len((TASK + JOB).splitlines()) < 80
    monkeypatch.chdir(job.parent)
    monkeypatch.syspath_prepend(job.parent)
    run(job, "runs/spacer", "--workers", 1)
    (job.parent / "use.py").write_text(USE)
    assert runpy.run_path("use.py")["words"] == ["the", "cat", "sleeps"]
    for command in (["status"], ["report"], ["cache", "stats"], ["cache", "verify"], ["cache", "export"]):
        assert amrbatch(*command, "runs/spacer").exit_code == 0
    assert "parser: custom" in one_line_error(amrbatch("cache", "show", "runs/spacer"))


@pytest.mark.parametrize("algorithm", get_args(AlgorithmName))
def test_every_algorithm_learns_on_two_workers_and_resumes(job, algorithm):
    out = job.parent / "run"
    options = ["--workers", 2, "--set", f"algorithm={algorithm}", "--set", "learner.epochs=2"]
    run(job, out, *options, "--set", "iterations=2")
    before = stages(out)["collect.1"]
    result = run(job, out, *options)
    assert stages(out)["collect.1"] == before
    assert "iteration.3" in stages(out)
    assert float(re.search(r"dev score: (\S+)", result.stdout)[1]) > 0.75
    if algorithm == "searn":
        run(job, job.parent / "whole", *options, "--workers", 1)
        assert model_hash(job.parent / "whole") == model_hash(out)


@pytest.mark.parametrize(
    ("old", "new", "marker", "said"),
    [
        ("import amrbatch", "import amrbatch(", "import amrbatch(", "SyntaxError"),
        ("path.read_text()", "path.text()", "path.text()", "AttributeError"),
        ("return len(ends(state[1]) ^ ends(gold))", "return 1 / 0", "1 / 0", "ZeroDivisionError"),
        ('return ["bias",', 'yield {}["x"], ["bias",', "yield {}", "KeyError"),
        ('return ["bias",', "return [7,", "def features", "a list of strings"),
        ('["join", "split"]', '{"join", "split"}', "def legal", "a list of one or more"),
        ('else "join"', 'else "glue"', "def expert", "legal actions, not 'glue'"),
        ("return len(ends(state[1]) ^ ends(gold))", "return None", "def loss", "a finite number"),
        (", len(state[1]), len(gold)", "", "def evaluate", "three counts"),
    ],
)
def test_a_mistake_in_the_task_names_its_line(job, old, new, marker, said):
    text = TASK.replace(old, new)
    (job.parent / "spacer.py").write_text(text)
    line = text[: text.index(marker)].count("\n") + 1
    error = one_line_error(amrbatch("run", job, "--out", job.parent / "run", "--workers", 1))
    assert f"spacer.py:{line}:" in error
    assert said in error


@pytest.mark.parametrize(
    ("task", "said"),
    [("spacer.py", "a file and a class"), ("spacer.py:ends", "no subclass"), ("gone.py:Spacer", "gone.py")],
)
def test_a_task_that_is_not_there_is_refused(job, monkeypatch, task, said):
    monkeypatch.chdir(job.parent)
    assert said in one_line_error(amrbatch("run", job, "--set", f"task={task}"))


def test_a_task_that_never_ends_stops_the_run(job):
    endless = """
class Endless(Spacer):
    def is_final(self, state): return False
    def legal(self, state): return ["join"]
    def apply(self, state, action): return state
"""
    (job.parent / "spacer.py").write_text(TASK + endless)
    job.write_text(JOB.replace(":Spacer", ":Endless"))
    assert "no final state" in one_line_error(amrbatch("run", job, "--out", job.parent / "run"))
