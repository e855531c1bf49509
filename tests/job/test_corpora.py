import re

import pytest

from amrbatch.amr.splits import read_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.runner.manifest import Manifest
from amrbatch.store.cache import Cache
from amrbatch.store.records import unseal
from tests.runs import JOBS, amrbatch, one_line_error, run, write_job

SEVERAL = """\
corpora:
  - {train: train.amr, dev: dev.amr, weight: 0.25}
  - {train: pets.amr, weight: 2.5}
  - {dev: test.amr}
iterations: 1
algorithm: exact
workers: 1
learner: {epochs: 1, hash_bits: 16}
"""


@pytest.fixture
def several(tmp_path):
    job = write_job(tmp_path)
    job.write_text(SEVERAL)
    (tmp_path / "pets.amr").write_text("# ::snt Cats.\n(c / cat)\n\n# ::snt Dogs.\n(d / dog)\n")
    return job


def sentences(folder, split):
    table = Manifest.read(folder).stages[f"read.{split}"].table
    with Cache(folder / "cache") as cache:
        return [unseal(cache.get(table, index))["sentence"] for index in cache.indices(table)]


def written(path):
    return re.findall("# ::snt (.*)", path.read_text())


def test_a_weight_is_how_often_a_training_sentence_is_taken_and_dev_sets_are_pooled(several, tmp_path):
    result = run(several, tmp_path / "run")
    every_fourth = written(tmp_path / "train.amr")[3::4]
    assert sentences(tmp_path / "run", "train") == [*every_fourth, *["Cats."] * 2, *["Dogs."] * 3]
    assert sentences(tmp_path / "run", "dev") == written(tmp_path / "dev.amr") + written(
        tmp_path / "test.amr"
    )
    assert re.findall("^dev Smatch, (.*):", result.stdout, re.MULTILINE) == ["dev.amr", "test.amr"]

    several.write_text(SEVERAL.replace("2.5", "3"))
    assert "corpus_weights" in one_line_error(amrbatch("run", several, "--out", tmp_path / "run"))


def test_dev_files_of_one_name_each_get_their_score(several, tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / "dev.amr").write_text("# ::snt Cats.\n(c / cat)\n")
    several.write_text(SEVERAL.replace("test.amr", "other/dev.amr"))
    scores = dict(re.findall("^dev Smatch, (.*): (.*)", run(several, tmp_path / "run").stdout, re.MULTILINE))
    assert list(scores) == ["dev.amr", "dev.amr (2)"]
    assert scores["dev.amr"] != scores["dev.amr (2)"] == "1.0000"


def test_a_mistake_in_the_list_names_its_line(several, tmp_path):
    several.write_text(SEVERAL.replace("weight: 2.5", "wieght: 2.5"))
    line = one_line_error(amrbatch("run", several, "--out", tmp_path / "run"))
    assert "small.yaml:3: unknown key 'corpora.1.wieght'; did you mean 'corpora.weight'?" in line


def test_corpora_with_no_dev_set_are_refused(several, tmp_path):
    several.write_text("corpora: [{train: pets.amr}]")
    assert "no dev sentences" in one_line_error(amrbatch("run", several, "--out", tmp_path / "run"))


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("wiser", {"train": 900, "dev": 100}), ("qald9", {"train": 368, "dev": 40}), ("scout", {"train": 569})],
)
def test_the_splits_of_the_smaller_public_corpora(data, name, sizes):
    assert {split: len(corpus.entries) for split, corpus in read_named(name).items()} == sizes


def test_the_english_job_lists_named_corpora_and_never_scores_on_silver():
    assert {each.corpus for each in read_job(JOBS / "english.yaml").corpora} < set(CORPORA)
    assert {source.split for source in CORPORA["silver"].sources} == {"train"}
