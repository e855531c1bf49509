"""What a job does to a training set, and the hints that it may take from other models."""

import json

import pytest

from amrbatch.job.loading import load_parser
from amrbatch.job.runner.manifest import Manifest
from amrbatch.store.cache import Cache
from amrbatch.store.models import read_model
from amrbatch.store.records import FAILED, unseal
from tests.online_jobs import write_online_job
from tests.runs import amrbatch, model_hash, one_line_error, run, stages

SILVER = """
# ::snt The dog is taller.
(t / tall :domain (d / dog) :degree (m / more))

# ::snt The dog is taller.
(d / dog)

# ::snt Ann runs home!
(r / run-02 :ARG0 (p / person :name (n / name :op1 "Ann")) :direction (h / home))

# ::snt A man runs.
(r / run-02 :ARG0 (m / man))

# ::snt Blue cheese.
(c / cheese :ARG1-of (c2 / chew-09) :mod (b / blue :mod (b2 / bluebell :quant 7) :poss (z / zebra)))
"""


def records(folder, name):
    stage = Manifest.read(folder).stages[name]
    with Cache(folder / "cache") as cache:
        return [unseal(cache.get(stage.table, index)) for index in range(stage.info["count"])]


@pytest.fixture(scope="module")
def silver_run(tmp_path_factory):
    root = tmp_path_factory.mktemp("silver")
    job = write_online_job(root, "turbo")
    (root / "silver.amr").write_text(SILVER)
    corpora = [
        {"train": str(root / "silver.amr"), "silver": True, "convert": True, "uncased": 0.5},
        {"train": str(root / "train.amr"), "dev": str(root / "dev.amr")},
    ]
    settings = [f"corpora={json.dumps(corpora)}", "silver.iterations=1", "iterations=2", "aligner=leamr"]
    run(job, root / "run", *(f"--set={setting}" for setting in settings))
    return root / "run"


def test_silver_sentences_come_once_converted_and_partly_uncased(silver_run):
    first, second, third, fourth, *_ = records(silver_run, "read.train")
    sentences = [record["sentence"] for record in (first, second, third, fourth)]
    assert sentences == ["The dog is taller.", "ann runs home", "A man runs.", "blue cheese"]
    assert first["graph"][0][0][0] == "have-degree-91"


def test_a_silver_graph_that_its_words_cannot_give_is_left_out(silver_run):
    is_left_out = [FAILED in record for record in records(silver_run, "lattices.train")]
    assert is_left_out[2:4] == [False, True]
    assert not any(is_left_out[4:])


@pytest.mark.parametrize("epoch", ["epoch.tagger", "epoch"])
def test_the_last_iterations_learn_from_gold_alone(silver_run, epoch):
    done = stages(silver_run)
    gold = done["read.train"]["info"]["count"] - 4
    assert done[f"{epoch}.1"]["info"]["examples"] > done[f"{epoch}.2"]["info"]["examples"] == gold


def test_clusters_and_semantic_roles_go_into_the_model(finished_online, tmp_path):
    plain, roles = finished_online("turbo"), finished_online("sdp")
    hints = ["--set=clusters=true", f"--set=semantic_roles={roles.folder}", "--set=iterations=1"]
    run(plain.job, tmp_path / "run", *hints)
    assert model_hash(tmp_path / "run") != plain.hash
    decoder = read_model(tmp_path / "run")["decoder"]
    assert decoder["clusters"]["dog"][:5] == decoder["clusters"]["cat"][:5]
    assert "role+direction" in decoder["relations"]["design"]["templates"]["arc"]
    assert any(record["roles"][0] for record in records(tmp_path / "run", "lattices.train"))
    assert load_parser(tmp_path / "run").parse("The dog wanted to help the cat.").failure is None


def test_semantic_roles_must_be_a_model_of_them(finished_online, tmp_path):
    plain = finished_online("turbo")
    result = amrbatch("run", plain.job, "--out", tmp_path / "run", f"--set=semantic_roles={plain.folder}")
    assert "parser: sdp" in one_line_error(result)
