import json
import resource
import shlex
import shutil
import subprocess
import sys
import time
from collections import Counter

import pytest

from amrbatch.job.inspection.reading import DroppedError, open_reader
from amrbatch.job.runner.manifest import Manifest
from amrbatch.store.cache import Cache
from amrbatch.store.records import FAILED, seal
from tests.job.test_annotator import tiny_job
from tests.runs import amrbatch, model_hash, one_line_error, run, stages

COMMANDS = ("stats", "show", "verify", "export", "compact")
PROGRAM = [sys.executable, "-c", "from amrbatch.cli import main; main()"]


def answer(*arguments, status=0):
    result = amrbatch("cache", *arguments, "--json")
    assert result.exit_code == status, result.stderr
    return json.loads(result.stdout)


def exported(folder, *options):
    return [json.loads(line) for line in amrbatch("cache", "export", folder, *options).stdout.splitlines()]


def table_of(folder, stage):
    return Manifest.read(folder).stages[stage].table


def spoil(folder, table, index):
    with Cache(folder / "cache") as cache:
        cache.put(table, [(index, b"\0" + cache.get(table, index)[1:])])


def unfinish(folder, stage):
    manifest = Manifest.read(folder)
    manifest.outcome = None
    manifest.forget(stage)


@pytest.fixture(scope="module")
def last(finished):
    return exported(finished.folder, "--iteration", 3)


def test_stats_agree_with_what_the_learner_counted(finished):
    epochs = {name: stage["info"] for name, stage in stages(finished.folder).items()}
    first, second, third = answer("stats", finished.folder)["iterations"]
    for each in (first, second, third):
        epoch = epochs[f"learn.{each['iteration']}.1"]
        assert (each["instances"], each["roll_outs"]) == (epoch["new_instances"], epoch["roll_outs"])
        assert sum(each["action_mix"].values()) == each["instances"]
    assert first["bytes"] + second["bytes"] == epochs["learn.2.1"]["bytes"]
    # With alpha 1, each mistake of an iteration drops one instance of its window.
    assert second["alpha_dropped"] + third["alpha_dropped"] == sum(epochs["iteration.3"]["mistakes"])


def test_stats_of_costs_are_those_of_the_export(finished, last):
    costs = [action["cost"] for instance in last for action in instance["actions"]]
    stats = answer("stats", finished.folder)["iterations"][-1]
    assert stats["mean_cost"] == pytest.approx(sum(costs) / len(costs))
    assert stats["max_cost"] == max(costs)


def test_the_dropped_instances_are_those_that_the_export_flags(finished, last):
    sentences = answer("show", finished.folder, "--dropped")["sentences"]
    listed = [(each["position"], state["step"]) for each in sentences for state in each["states"]]
    assert listed
    assert listed == [(each["sentence"], each["step"]) for each in last if each["dropped"]]


def test_a_replay_has_the_actions_and_features_that_were_stored(finished, last):
    [sentence] = answer("show", finished.folder, "--sentence", 2)["sentences"]
    states = [state for state in sentence["states"] if state["actions"]]
    for state, instance in zip(states, [each for each in last if each["sentence"] == 2], strict=True):
        assert len(state["features"]) == len(instance["features"])
        assert (state["expert"] == state["taken"]) == (instance["expert"] == instance["taken"])
        shown, stored = (
            Counter((action["cost"], len(action["features"])) for action in each["actions"])
            for each in (state, instance)
        )
        assert shown == stored


def test_features_are_spelled_with_the_words_of_the_sentence(finished):
    [sentence] = answer("show", finished.folder)["sentences"]
    first = sentence["states"][0]
    word = sentence["words"][int(first["sigma"].rpartition("/")[2]) - 1]
    assert ["s0.lemma+s0.dl", [word["lemma"], word["deprel"]]] in first["features"]
    assert f"s0.pos={word['xpos']}" in amrbatch("cache", "show", finished.folder, "--step", 1).stdout


def test_the_tree_has_only_the_roles_that_were_chosen(finished):
    [sentence] = answer("show", finished.folder)["sentences"]
    assert sentence["states"][0]["tree"].count(":? ") == len(sentence["words"]) - 1
    assert ":?" not in sentence["states"][-1]["tree"]


def test_a_sentence_is_found_by_its_id(finished):
    lines = (finished.job.parent / "train.amr").read_text().splitlines()
    ids = [line.split()[2] for line in lines if line.startswith("# ::id")]
    assert answer("show", finished.folder, "--id", ids[4])["sentences"][0]["position"] == 5


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (["--sentence", 999], "no sentence 999"),
        (["--id", "absent"], "id 'absent'"),
        (["--step", 999], "no step 999"),
        (["--iteration", 9], "it has 1, 2, 3"),
    ],
)
def test_show_says_what_is_not_there(finished, options, problem):
    assert problem in one_line_error(amrbatch("cache", "show", finished.folder, *options))


def test_a_sentence_that_was_set_aside_is_passed_over(copied, last):
    with Cache(copied / "cache") as cache:
        cache.put(table_of(copied, "collect.3"), [(0, seal({FAILED: "it hung"}))])
    others = sum(each["sentence"] != 1 for each in last)
    assert answer("stats", copied)["iterations"][-1]["instances"] == others
    assert "set aside: it hung" in one_line_error(amrbatch("cache", "show", copied))


def test_both_formats_hold_the_same_instances(finished, last, tmp_path):
    amrbatch("cache", "export", finished.folder, "--iteration", 3, "--format", "vw", "-o", tmp_path / "vw")
    examples = (tmp_path / "vw").read_text().removesuffix("\n\n").split("\n\n")
    for example, instance in zip(examples, last, strict=True):
        shared, *actions = (line.split() for line in example.split("\n"))
        assert shared == ["shared", "|s", *map(str, instance["features"])]
        costs = [float(action[0].partition(":")[2]) for action in actions]
        assert costs == pytest.approx([action["cost"] for action in instance["actions"]])


def test_a_failed_export_leaves_the_old_file(copied, tmp_path):
    (tmp_path / "out").write_text("old")
    spoil(copied, table_of(copied, "collect.2"), 5)
    assert "damaged" in one_line_error(amrbatch("cache", "export", copied, "-o", tmp_path / "out"), 1)
    assert (tmp_path / "out").read_text() == "old"
    assert not list(tmp_path.glob(".*"))


def test_verify_finds_damage_and_its_advice_mends_it(finished, copied):
    assert answer("verify", copied)["intact"]
    spoil(copied, table_of(copied, "collect.3"), 5)
    (copied / "model.amrb").write_bytes(b"AMRB")
    verdict = answer("verify", copied, status=1)
    assert [each["stage"] for each in verdict["damage"]] == ["collect.3", "model"]
    assert amrbatch(*shlex.split(verdict["mend"])[1:]).exit_code == 0
    assert answer("verify", copied)["intact"]
    assert model_hash(copied) == finished.hash


def test_verify_checks_partly_written_tables(copied):
    spoil(copied, table_of(copied, "collect.3"), 5)
    unfinish(copied, "collect.3")
    assert answer("verify", copied, status=1)["damage"][0]["stage"] == "collect.3"


def test_verify_takes_a_cache_that_is_cut_short_for_damage(copied):
    with (copied / "cache" / "data.mdb").open("r+b") as file:
        file.truncate(1 << 16)
    assert answer("verify", copied, status=1)["damage"][0]["stage"] == "cache"


def test_a_table_dropped_under_a_reader_is_not_damage(copied):
    with open_reader(copied) as reader:
        stage = reader.manifest.stages["collect.1"]
        manifest = Manifest.read(copied)
        manifest.stages["collect.1"].info["dropped"] = True
        manifest.write()
        with pytest.raises(DroppedError):
            reader.record(stage, stage.info["count"])


def test_a_compacted_run_extends_to_the_same_model(finished, copied, tmp_path):
    before = answer("stats", copied)["iterations"][0]
    result = answer("compact", copied, "--drop-old")
    assert result["dropped"] == ["collect.1"]
    assert result["bytes_after"] <= result["bytes_before"] - before["bytes"]
    after = answer("stats", copied)["iterations"][0]
    assert (after["kept"], after["bytes"], after["instances"]) == (False, None, before["instances"])
    assert answer("verify", copied)["intact"]

    untouched = shutil.copytree(finished.folder, tmp_path / "untouched")
    assert "collect.3" not in run(finished.job, copied, "--set", "iterations=4").stderr
    run(finished.job, untouched, "--set", "iterations=4")
    assert model_hash(copied) == model_hash(untouched)
    assert stages(copied)["learn.4.2"]["info"] == stages(untouched)["learn.4.2"]["info"]


def test_compact_keeps_the_work_of_an_unfinished_stage(copied):
    table = table_of(copied, "collect.3")
    unfinish(copied, "collect.3")
    answer("compact", copied)
    with Cache(copied / "cache") as cache:
        assert table in cache.tables()


def test_compact_follows_a_link_but_not_that_of_a_copy(finished, copied, tmp_path):
    run(finished.job, copied, "--set", f"cache_dir={tmp_path / 'local'}")
    answer("compact", copied)
    assert (copied / "cache").is_symlink()
    assert answer("verify", copied)["intact"]
    twin = shutil.copytree(copied, tmp_path / "twin", symlinks=True)
    assert "another folder" in one_line_error(amrbatch("cache", "compact", twin))


def test_compact_without_room_leaves_the_cache_as_it_was(copied):
    before = (copied / "cache" / "data.mdb").read_bytes()
    result = subprocess.run(
        [*PROGRAM, "cache", "compact", copied],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert "no room" in result.stderr
    assert (copied / "cache" / "data.mdb").read_bytes() == before
    assert not list((copied / "cache").glob("*.part"))


def test_compact_does_not_pull_the_file_from_under_a_reader(copied):
    with open_reader(copied):
        assert "is reading" in one_line_error(amrbatch("cache", "compact", copied), 1)


def test_a_live_run_can_be_read_but_not_compacted(finished, copied):
    command = [*PROGRAM, "run", finished.job, "--out", copied, "--set", "iterations=10000"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            while "iteration.4" not in stages(copied):
                assert process.poll() is None
                time.sleep(0.05)
            assert (
                f"process {process.pid} " in json.loads(amrbatch("status", copied, "--json").stdout)["holder"]
            )
            while "iteration.6" not in stages(copied):
                assert process.poll() is None
                assert answer("verify", copied)["alive"]
                assert len(answer("stats", copied)["iterations"]) >= 4
            assert answer("show", copied, "--step", 1)["iteration"] >= 6
            assert exported(copied, "--iteration", 4)
            assert "in use" in one_line_error(amrbatch("cache", "compact", copied), 1)
        finally:
            process.terminate()


def test_an_annotator_run_has_a_status_and_stats_but_no_states(tmp_path):
    job = tiny_job(tmp_path, names=None, guide=None, iterations=1)
    (tmp_path / "job.yaml").write_text(job.model_dump_json())
    run(tmp_path / "job.yaml", tmp_path / "run")
    assert "tagger-fold2" in amrbatch("status", tmp_path / "run").stdout
    assert "tagger-fold2" in amrbatch("cache", "stats", tmp_path / "run").stdout
    assert answer("compact", tmp_path / "run", "--drop-old")["dropped"] == []
    assert answer("verify", tmp_path / "run")["intact"]
    assert "parser: annotator" in one_line_error(amrbatch("cache", "show", tmp_path / "run"))
    assert "dropped them all" in one_line_error(amrbatch("cache", "export", tmp_path / "run"))


@pytest.mark.parametrize("command", COMMANDS)
def test_folders_that_cannot_be_served_get_one_line(command, tmp_path):
    assert "not a run folder" in one_line_error(amrbatch("cache", command, tmp_path / "absent"))
    assert not (tmp_path / "absent").exists()
    Manifest(tmp_path).write()
    assert "no cache" in one_line_error(amrbatch("cache", command, tmp_path))
    (tmp_path / "manifest.json").write_text('{"format": "amrbatch run", "version": 99}')
    assert "upgrade amrbatch" in one_line_error(amrbatch("cache", command, tmp_path))
