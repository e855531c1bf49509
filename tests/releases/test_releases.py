"""What users stored with an earlier version opens whole in this one."""

import tarfile
from pathlib import Path

import pytest

from tests.runs import amrbatch, model_hash, one_line_error, run, stages


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.tar.gz")), ids=lambda path: path.name)
def stored(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def test_its_model_gives_the_graphs_that_it_gave_then(stored):
    parsed = amrbatch("parse", stored / "sentences.txt", "--model", stored / "run" / "model.amrb")
    assert parsed.stdout == (stored / "parsed.amr").read_text()


@pytest.mark.parametrize("command", ["status", "cache verify", "cache stats", "cache show", "report"])
def test_its_run_folder_can_be_looked_into(stored, command):
    result = amrbatch(*command.split(), stored / "run")
    assert result.exit_code == 0, result.stderr


def test_its_run_is_extended_with_no_training_done_again(stored):
    before = stages(stored / "run")
    result = run(stored / "run" / "job.yaml", stored / "run", "--set=iterations=3")
    after = stages(stored / "run")
    trained = [name for name in before if name.startswith(("collect", "learn", "classifier"))]
    assert len(trained) == 8
    assert all(after[name]["seconds"] == before[name]["seconds"] for name in trained)
    assert "warning" not in result.stderr
    run(stored / "run" / "job.yaml", stored / "anew")
    assert model_hash(stored / "run") == model_hash(stored / "anew")


def test_its_job_file_goes_on_with_the_aligner_that_the_run_began_with(stored):
    before = stages(stored / "run")
    refused = amrbatch("run", stored / "job.yaml", "--out", stored / "run", "--set=aligner=leamr")
    assert "aligner: was rules, is now leamr" in one_line_error(refused)
    for _ in range(2):
        run(stored / "job.yaml", stored / "run")
        assert stages(stored / "run")["collect.1"] == before["collect.1"]
