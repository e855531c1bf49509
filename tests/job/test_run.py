import json
import re
import shutil

import penman
import pytest
import yaml

from amrbatch.amr.corpus import read_corpus
from amrbatch.job.keys.jobfile import read_job
from amrbatch.store.cache import Cache
from amrbatch.store.models import read_model
from amrbatch.store.records import unseal
from tests.runs import JOBS, amrbatch, model_hash, one_line_error, run, stages, write_job


def reported(stdout, name):
    return float(re.search(rf"{name}: (\S+)", stdout)[1])


def test_a_run_ends_with_its_scores_its_model_and_the_command_that_uses_it(finished):
    assert reported(finished.stdout, "the expert's train Smatch") > 0.9
    assert reported(finished.stdout, "dev Smatch") > 0.35
    assert f"model: {finished.folder / 'model.amrb'}" in finished.stdout
    assert f"amrbatch parse --model {finished.folder}" in finished.stdout


@pytest.mark.parametrize("split", ["dev", "test"])
def test_the_scores_are_those_of_parsing_the_bare_sentences_and_scoring_them(finished, tmp_path, split):
    gold = finished.job.with_name(f"{split}.amr")
    entries = read_corpus(gold).entries
    parsed = amrbatch("parse", "--model", finished.folder, stdin="\n".join(e.sentence for e in entries))
    predicted = penman.load(finished.folder / "predictions" / f"{split}.amr")
    assert penman.loads(parsed.stdout) == predicted
    assert [graph.metadata["id"] for graph in predicted] == [entry.id for entry in entries]
    (tmp_path / "parsed.amr").write_text(parsed.stdout)
    score = json.loads(amrbatch("score", tmp_path / "parsed.amr", gold, "--json").stdout)
    assert score["f1"] == pytest.approx(reported(finished.stdout, f"{split} Smatch"), abs=5e-5)


def test_the_model_is_that_of_the_best_iteration(finished):
    metrics = [json.loads(line) for line in (finished.folder / "metrics.jsonl").read_text().splitlines()]
    assert [line["iteration"] for line in metrics] == [1, 2, 3]
    best = max(line["dev"]["f1"] for line in metrics)
    assert f"its trees, without reentrant edges, score {best:.4f}" in finished.stdout
    assert reported(finished.stdout, "dev Smatch") == pytest.approx(best, abs=0.02)


def test_the_learner_streams_the_window_and_keeps_its_counters_in_the_store(copied):
    listed = stages(copied)
    new = [listed[f"iteration.{n}"]["info"]["instances"] for n in (1, 2, 3)]
    assert listed["learn.3.1"]["info"]["instances"] == new[1] + new[2]
    with Cache(copied / "cache") as cache:
        (table,) = (table for table in cache.tables() if table.startswith("learn.3.1@"))
        counters = b"".join(unseal(cache.get(table, index))["mistakes"] for index in cache.indices(table))
    assert len(counters) == new[1] + new[2]
    assert sum(counters) == listed["learn.3.1"]["info"]["mistakes"] > 0


def test_the_model_depends_on_the_seed_and_not_on_workers_or_places(finished, tmp_path):
    job = write_job(tmp_path / "else where")
    run(job, tmp_path / "two", "--workers", 2)
    run(job, tmp_path / "seeded", "--set", "seed=2")
    assert model_hash(tmp_path / "two") == finished.hash
    first, second = (read_model(folder)["decoder"] for folder in (finished.folder, tmp_path / "seeded"))
    assert first["weights"] != second["weights"]
    assert str(finished.job.parent).encode() not in (finished.folder / "model.amrb").read_bytes()


def test_the_test_set_has_no_part_in_the_model(finished, tmp_path):
    data = finished.job.parent
    result = run(finished.job, tmp_path / "run", "--train", data / "train.amr", "--dev", data / "dev.amr")
    assert model_hash(tmp_path / "run") == finished.hash
    assert "test Smatch" not in result.stdout


def test_running_a_finished_run_again_does_no_stage_again(finished, copied):
    result = run(finished.job, copied)
    assert stages(copied) == stages(finished.folder)
    assert result.stdout == finished.stdout.replace(str(finished.folder), str(copied))


def test_the_resolved_job_is_the_same_job(finished, copied):
    assert yaml.safe_load((copied / "job.yaml").read_text())["learner"]["rule"] == "arow"
    run(copied / "job.yaml", copied)
    assert stages(copied) == stages(finished.folder)


@pytest.mark.parametrize(
    "settings",
    [
        ["algorithm=exact", "alpha=null", "learner.rule=perceptron"],
        ["algorithm=dagger", "alpha_scope=run", "learner.warm_start=false", "learner.rule=pa"],
        ["focused_costing=null", "unexplored=omit", "window=null", "features=[paper]"],
    ],
)
def test_other_algorithms_and_learners_train(finished, tmp_path, settings):
    result = run(finished.job, tmp_path / "run", *(f"--set={setting}" for setting in settings))
    assert reported(result.stdout, "dev Smatch") > 0.3


def test_clusters_and_word_lists_that_the_job_names_are_used(tmp_path):
    job = write_job(tmp_path, "clusters: paths\ndictionaries: lists\n")
    (tmp_path / "paths").write_text("0110\tThe\t9\n0111\tthe\t90\n10\tcat\t3\n")
    (tmp_path / "lists").write_text("VERBALIZE the TO unheard-01\n")
    with (tmp_path / "train.amr").open("a") as train:
        train.write("\n# ::snt The\n(u / unheard-01)\n\n# ::snt ...\n(a / amr-empty)\n")
    run(job, tmp_path / "run", "--set", "iterations=1")
    decoder = read_model(tmp_path / "run")["decoder"]
    assert decoder["clusters"] == {"the": "0111", "cat": "10"}
    assert decoder["lexicon"]["labels"].index("unheard-01") in decoder["lexicon"]["entries"]["lemma the"][0]


def test_a_malformed_graph_names_its_place_and_can_be_skipped(tmp_path):
    job = write_job(tmp_path)
    train = tmp_path / "train.amr"
    train.write_text("# ::id a.1\n# ::snt Cats sleep.\n(s / sleep-01 :ARG0 (c / cat)\n\n" + train.read_text())
    line = one_line_error(amrbatch("run", job, "--out", tmp_path / "run"))
    assert f"{train}:3: graph a.1" in line
    result = run(job, tmp_path / "run", "--set", "skip_invalid=true", "--set", "iterations=1")
    assert "malformed graphs skipped in train: 1" in result.stdout


def test_a_graph_with_no_sentence_and_a_missing_file_are_named(tmp_path):
    job = write_job(tmp_path)
    (tmp_path / "dev.amr").write_text("(c / cat)\n")
    assert "dev.amr:1: graph 1 has no sentence" in one_line_error(
        amrbatch("run", job, "--out", tmp_path / "r")
    )
    (tmp_path / "dev.amr").unlink()
    assert "dev.amr" in one_line_error(amrbatch("run", job, "--out", tmp_path / "r"))


def test_the_folder_of_an_ldc_release_is_a_corpus(finished, tmp_path):
    for split, folder in (("train", "training"), ("dev", "dev"), ("test", "test")):
        place = tmp_path / "release" / "data" / "amrs" / "split" / folder
        place.mkdir(parents=True)
        shutil.copy(finished.job.with_name(f"{split}.amr"), place / f"amr-release-{folder}-made-up.txt")
    run(finished.job, tmp_path / "run", "--corpus", tmp_path / "release")
    assert model_hash(tmp_path / "run") == finished.hash


@pytest.mark.parametrize("name", ["exact", "dagger", "vdagger"])
def test_the_main_jobs_need_nothing_but_the_package(name):
    job = read_job(JOBS / f"{name}.yaml")
    assert (job.algorithm, job.corpus, list(job.inputs())) == (name, "starter", ["corpus"])


def test_little_prince_passes_the_papers_dev_score_and_the_expert_its_own(data, tmp_path):
    options = ["--corpus", "little-prince", "--set", "iterations=2"]
    result = run(JOBS / "vdagger.yaml", tmp_path / "run", *options)
    assert reported(result.stdout, "the expert's train Smatch") >= 0.90
    assert reported(result.stdout, "dev Smatch") >= 0.564
