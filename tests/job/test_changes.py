"""What may change between two runs in one folder, and what runs share."""

import shutil

import pytest

from amrbatch.job.runner import placement
from amrbatch.store.cache import Cache
from tests.runs import amrbatch, model_hash, one_line_error, run, run_apart, stages, write_job


@pytest.fixture(scope="module")
def after_one_iteration(finished, tmp_path_factory):
    folder = tmp_path_factory.mktemp("begun") / "run"
    run(finished.job, folder, "--set=iterations=1")
    return folder


@pytest.fixture
def begun(after_one_iteration, tmp_path):
    return shutil.copytree(after_one_iteration, tmp_path / "run")


def test_raising_iterations_extends_a_run_to_the_model_of_a_longer_one(finished, tmp_path):
    run(finished.job, tmp_path / "run", "--set=iterations=2")
    before = stages(tmp_path / "run")["collect.2"]
    run(finished.job, tmp_path / "run")
    assert stages(tmp_path / "run")["collect.2"] == before
    assert model_hash(tmp_path / "run") == finished.hash
    assert stages(tmp_path / "run")["classifier.3"]["info"] == stages(finished.folder)["classifier.3"]["info"]


def test_operational_keys_change_freely(finished, begun):
    keys = ["workers=2", "memory_limit=1GB", "keep_instances=window", "reuse=false", "name=other"]
    run_apart(finished.job, begun, *(f"--set={key}" for key in keys))
    assert model_hash(begun) == finished.hash


def test_a_change_that_would_alter_results_is_refused_with_every_difference(finished, copied, tmp_path):
    job = write_job(tmp_path / "job")
    (tmp_path / "job" / "train.amr").write_text("# ::snt Cats.\n(c / cat)\n")
    settings = ["--set=seed=5", "--set=learner.c=10", "--set=iterations=2", "--set=alpha=null"]
    line = one_line_error(amrbatch("run", job, "--out", copied, *settings))
    for difference in ("train: the data has changed", "seed: was 1, is now 5", "alpha: was 1, is now null"):
        assert difference in line
    assert "learner.c: was 1000.0, is now 10.0" in line
    assert "iterations: was 3, is now 2" in line
    assert "--fresh" in line
    assert (model_hash(copied), stages(copied)) == (finished.hash, stages(finished.folder))


def test_fresh_starts_over_and_keeps_the_users_own_files(finished, copied):
    (copied / "notes.txt").write_text("mine")
    run(finished.job, copied, "--fresh", "--set=seed=5", "--set=iterations=1")
    assert "collect.2" not in stages(copied)
    assert not (copied / "stages" / "classifier.2.bin").exists()
    assert (copied / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("files", [["cache/thesis.tex"], ["manifest.json", "cache/thesis.tex"]])
def test_fresh_never_touches_a_folder_that_is_not_a_run(finished, tmp_path, files):
    (tmp_path / "cache").mkdir()
    for name in files:
        (tmp_path / name).write_text("{}")
    before = sorted(tmp_path.rglob("*"))
    one_line_error(amrbatch("run", finished.job, "--out", tmp_path, "--fresh"))
    assert sorted(tmp_path.rglob("*")) == before


def test_a_run_from_a_newer_version_is_refused(finished, copied):
    manifest = copied / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"version": 1', '"version": 99', 1))
    assert "format version 99" in one_line_error(amrbatch("run", finished.job, "--out", copied))


def reused(folder):
    return {name for name, stage in stages(folder).items() if stage["info"].get("reused")}


def test_annotations_and_alignments_are_reused_by_their_content(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("HOME", str(tmp_path))
    first, second = write_job(tmp_path / "first"), write_job(tmp_path / "second")
    run(first, tmp_path / "a", "--set=iterations=1")
    train = second.with_name("train.amr")
    train.write_text("# A comment changes the file, and not its content.\n\n" + train.read_text())
    run(second, tmp_path / "b", "--set=iterations=1")
    assert (reused(tmp_path / "a"), reused(tmp_path / "b")) == (
        set(),
        {"annotate.train", "annotate.dev", "align"},
    )
    assert model_hash(tmp_path / "a") == model_hash(tmp_path / "b")

    train.write_text(train.read_text().replace("the", "a", 1) + "\n# ::snt Cats.\n(c / cat)\n")
    run(second, tmp_path / "c", "--set=iterations=1")
    assert reused(tmp_path / "c") == {"annotate.dev"}

    for path in tmp_path.rglob("*.records"):
        path.write_bytes(path.read_bytes()[:2000] + b"damage" + path.read_bytes()[2006:])
    run(first, tmp_path / "d", "--set=iterations=1")
    assert (reused(tmp_path / "d"), model_hash(tmp_path / "d")) == (set(), model_hash(tmp_path / "a"))


def test_iterations_that_leave_the_window_give_their_room_to_later_ones(finished, tmp_path):
    sizes = {}
    for keep in ("all", "window"):
        settings = [f"keep_instances={keep}", "iterations=7", "algorithm=dagger", "learner.epochs=1"]
        run(finished.job, tmp_path / keep, *(f"--set={setting}" for setting in settings))
        sizes[keep] = (tmp_path / keep / "cache" / "data.mdb").stat().st_size
    with Cache(tmp_path / "window" / "cache") as cache:
        assert [table[:9] for table in cache.tables() if "collect" in table] == ["collect.6", "collect.7"]
    assert sizes["window"] < 0.6 * sizes["all"]
    assert model_hash(tmp_path / "window") == model_hash(tmp_path / "all")


def test_the_cache_follows_cache_dir_and_is_made_again_where_that_is_empty(finished, begun, tmp_path):
    folder, disks = begun, [tmp_path / "first disk", tmp_path / "second disk"]
    first = stages(folder)["collect.1"]
    run(finished.job, folder, "--set=iterations=2", f"--set=cache_dir={disks[0]}")
    assert (folder / "cache").resolve().parent == disks[0]
    assert stages(folder)["collect.1"] == first

    shutil.rmtree(disks[0])  # as on another node
    run(finished.job, folder, f"--set=cache_dir={disks[1]}")
    assert model_hash(folder) == finished.hash

    run(finished.job, folder)
    assert not (folder / "cache").is_symlink()
    assert not list(disks[1].iterdir())
    assert amrbatch("cache", "verify", folder).exit_code == 0


def test_a_cache_on_a_network_file_system_gets_a_warning(finished, copied, monkeypatch):
    monkeypatch.setattr(placement, "network_file_system", lambda folder: "nfs4")
    assert "network file system (nfs4)" in run(finished.job, copied).stderr
