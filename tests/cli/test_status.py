import json
import os
import shlex
import time

import pytest

from amrbatch.job.inspection.status import estimate_training
from amrbatch.job.runner.lock import hold
from amrbatch.job.runner.manifest import Manifest, Stage
from tests.runs import amrbatch, model_hash, one_line_error


def status_of(folder):
    result = amrbatch("status", folder, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def interrupt(folder, stage="collect.3"):
    """Leave the folder as a kill in that stage would."""
    manifest = Manifest.read(folder)
    names = list(manifest.stages)
    manifest.stages = {name: manifest.stages[name] for name in names[: names.index(stage)]}
    manifest.outcome = None
    manifest.write()
    beat = {"version": 1, "time": time.time(), "memory_bytes": 90_000_000, "stage": stage}
    beat |= {"done": 16, "total": 64, "rate": 4.0, "seconds_left": 12.0}
    (folder / "status.json").write_text(json.dumps(beat))


def training(folder, settings, seconds):
    manifest = Manifest(folder)
    manifest.job = {"settings": settings}
    manifest.stages = {name: Stage(name, "", taken, {}) for name, taken in seconds.items()}
    return manifest


def test_a_finished_run_shows_the_scores_that_it_printed(finished):
    shown = amrbatch("status", finished.folder).stdout.splitlines()
    assert shown[0].split() == ["state", "finished"]
    assert set(finished.stdout.splitlines()[:-2]) <= set(shown)


def test_scores_by_iteration_are_those_of_the_metrics_file(finished):
    lines = (finished.folder / "metrics.jsonl").read_text().splitlines()
    assert status_of(finished.folder)["metrics"] == [json.loads(line) for line in lines]


def test_a_stopped_run_names_a_command_that_finishes_it(finished, copied):
    interrupt(copied)
    status = status_of(copied)
    assert (status["state"], status["stage"], status["done"]) == ("stopped", "collect.3", 16)
    assert status["rate"] is status["training_seconds_left"] is status["memory_bytes"] is None
    assert status["resume"] in amrbatch("status", copied).stdout
    assert amrbatch(*shlex.split(status["resume"])[1:]).exit_code == 0
    assert status_of(copied)["state"] == "finished"
    assert model_hash(copied) == finished.hash


def test_a_held_run_is_alive_and_shows_its_progress(copied):
    interrupt(copied)
    with hold(copied):
        shown = amrbatch("status", copied).stdout
    assert f"alive (process {os.getpid()} " in shown
    assert "collect.3 (iteration 3 of 3): 16/64 sentences, 4.0/s, 0:12 left" in shown
    assert "90MB now" in shown
    assert "resume" not in shown


def test_sentences_set_aside_are_counted_from_one(copied):
    interrupt(copied)
    manifest = Manifest.read(copied)
    manifest.stages["collect.2"].info["set_aside"] = [0, 6]
    manifest.write()
    assert "in collect.2: sentence 1, 7" in amrbatch("status", copied).stdout


def test_a_run_that_has_only_begun_has_a_status(tmp_path):
    Manifest(tmp_path).write()
    assert "starting" in amrbatch("status", tmp_path).stdout


def test_later_iterations_are_taken_to_be_as_long_as_the_last(tmp_path):
    manifest = training(tmp_path, {"iterations": 4}, {"align": 99, "collect.1": 50, "learn.1.1": 10})
    beat = {"stage": "collect.2", "done": 20, "rate": 2.0, "seconds_left": 30.0}
    assert estimate_training(manifest, beat) == 3 * 60 - 10


def test_the_first_iteration_is_estimated_from_its_rate(tmp_path):
    beat = {"stage": "collect.1", "done": 20, "rate": 2.0, "seconds_left": 30.0}
    assert estimate_training(training(tmp_path, {"iterations": 4}, {}), beat) == 30 + 3 * 40


def test_each_of_several_classifiers_has_its_own_iterations(tmp_path):
    settings = {"iterations": 9, "tagger": {"iterations": 2}}
    manifest = training(tmp_path, settings, {"collect.tagger.1": 500, "collect.tagger-fold1.1": 20})
    assert estimate_training(manifest, {"stage": "collect.tagger-fold1.2"}) == 20


@pytest.mark.parametrize("name", [".", "absent", "file"])
def test_what_is_no_run_is_refused(tmp_path, name):
    (tmp_path / "file").touch()
    assert "not a run folder" in one_line_error(amrbatch("status", tmp_path / name))


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "manifest.json").write_text('{"format": "amrbatch run", "version": 99}')
    assert "upgrade amrbatch" in one_line_error(amrbatch("status", tmp_path))
