import json
import pickle
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from types import SimpleNamespace

import penman
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from amrbatch.errors import InputError
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.runner.means import count_workers
from amrbatch.job.runner.progress import Progress
from amrbatch.store.models import read_model, write_model
from amrbatch.text.annotators import make_annotator
from amrbatch.text.sentence import ROOT
from amrbatch.text.stanza import StanzaAnnotator, sentence_of
from amrbatch.text.stanza_models import find_models
from amrbatch.worker.annotating import Annotate, AnnotateBlock
from tests.runs import amrbatch, model_hash, one_line_error, run, stages, write_job
from tests.text.tiny_stanza import train_models

needs_stanza = pytest.mark.skipif(find_spec("stanza") is None, reason="the extra stanza is not installed")
TEXTS = ["Mary visits Oslo.", "Boys don't sleep.", "The boy sleeps."]
ONCE = ("--set", "iterations=1")


@pytest.fixture(autouse=True)
def _offline(monkeypatch):
    """Whatever looks up a host fails the test, before anything is sent."""
    monkeypatch.setattr(socket, "getaddrinfo", lambda host, *_, **__: pytest.fail(f"looked up {host}"))
    monkeypatch.delenv("STANZA_RESOURCES_DIR", raising=False)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    pytest.importorskip("stanza")
    return train_models(tmp_path_factory.mktemp("stanza"))


@pytest.fixture(scope="module")
def annotator(models):
    return StanzaAnnotator(find_models("en", folder=models))


@pytest.fixture(scope="module")
def trained(models, tmp_path_factory):
    root = tmp_path_factory.mktemp("trained")
    job = write_job(root, f"annotator: stanza\nstanza_dir: {models}\n")
    (root / "train.amr").write_text("\n".join([(root / "train.amr").read_text()] * 3))  # several blocks
    run(job, root / "run", *ONCE)
    return SimpleNamespace(job=job, folder=root / "run")


def test_the_networks_give_back_what_they_were_taught(annotator):
    visit, sleep = annotator.annotate(TEXTS[:2])
    assert [(t.lemma, t.upos, t.entity, t.head, t.deprel) for t in visit.tokens] == [
        ("Mary", "PROPN", "B-PER", 1, "nsubj"),
        ("visit", "VERB", "O", ROOT, "root"),
        ("Oslo", "PROPN", "B-LOC", 1, "obj"),
        (".", "PUNCT", "O", 1, "punct"),
    ]
    assert [(t.text, t.start, t.end) for t in sleep.tokens[1:3]] == [("do", 5, 7), ("n't", 7, 10)]


def test_a_package_without_ner_gives_no_names(models):
    [sentence] = StanzaAnnotator(find_models("English", "nameless", models)).annotate(TEXTS[:1])
    assert [token.entity for token in sentence.tokens] == ["O"] * 4


@settings(max_examples=25)
@given(st.lists(st.text(max_size=30), max_size=3))
@example(["Mary visits Oslo.\n\nThe boy sleeps.", " \n", "  The boy sleeps. The boy sleeps. "])
def test_any_text_gives_one_tree_over_its_own_characters(annotator, texts):
    for text, sentence in zip(texts, annotator.annotate(texts), strict=True):
        assert sentence.text == text
        assert [token.head for token in sentence.tokens].count(ROOT) == bool(sentence.tokens)
        covered = {place for token in sentence.tokens for place in range(token.start, token.end)}
        assert {place for place, letter in enumerate(text) if letter.isalnum()} <= covered
        assert covered <= set(range(len(text)))


def test_running_text_is_split_at_full_stops_and_blank_lines(annotator):
    text = "Mary visits\nOslo. Boys don't sleep.\n\n\n\nThe boy\r\n\r\nThe boy sleeps."
    assert list(annotator.split(text)) == ["Mary visits\nOslo.", TEXTS[1], "The boy", TEXTS[2]]


def test_threads_and_pickled_copies_annotate_alike(annotator):
    expected = list(annotator.annotate(TEXTS * 12))
    assert [sentence.text for sentence in expected] == TEXTS * 12
    assert len(pickle.dumps(annotator)) < 5000
    with ThreadPoolExecutor(4) as pool:
        copies = [annotator, pickle.loads(pickle.dumps(annotator))] * 2
        assert list(pool.map(lambda each: list(each.annotate(TEXTS * 12)), copies)) == [expected] * 4


@needs_stanza
def test_words_that_do_not_spell_their_token_share_it_and_its_name():
    from stanza import Document

    text = "Banco del Sur 2020"
    rows = [
        {"id": 1, "text": "Banco", "head": 0, "start_char": 0, "end_char": 5, "ner": "B-ORGANIZATION"},
        {"id": (2, 3), "text": "del", "start_char": 6, "end_char": 9, "ner": "I-ORGANIZATION"},
        {"id": 2, "text": "de", "head": 4},
        {"id": 3, "text": "el", "head": 4},
        {"id": 4, "text": "Sur", "head": 1, "start_char": 10, "end_char": 13, "ner": "E-ORGANIZATION"},
        {"id": 5, "text": "2020", "head": 1, "start_char": 14, "end_char": 18, "ner": "S-DATE"},
    ]
    tokens = sentence_of(text, Document([rows], text)).tokens
    assert [(t.lemma, text[t.start : t.end], t.entity, t.head) for t in tokens] == [
        ("Banco", "Banco", "B-ORG", ROOT),
        ("de", "del", "I-ORG", 3),
        ("el", "del", "I-ORG", 3),
        ("Sur", "Sur", "I-ORG", 0),
        ("2020", "2020", "O", 0),
    ]


def test_one_bad_sentence_in_a_block_fails_alone(annotator):
    records = [{"sentence": TEXTS[0]}, {"sentence": None}, {"sentence": TEXTS[2]}]
    first, bad, last = AnnotateBlock(Annotate(annotator))(0, {"records": records})["records"]
    assert (first["words"][0].text, list(bad), last["words"][0].text) == ("Mary", ["failed"], "The")


def test_a_model_remembers_its_annotator_but_not_the_folder(trained, models):
    import stanza

    content = read_model(trained.folder)["annotator"]
    assert (content["language"], content["package"], content["stanza"]) == (
        "en",
        "default",
        stanza.__version__,
    )
    assert str(models).encode() not in (trained.folder / "model.amrb").read_bytes()
    assert "::fallback" not in (trained.folder / "predictions" / "test.amr").read_text()


def test_a_run_folder_parses_and_annotates_with_stanza(trained):
    parsed = amrbatch("parse", "--model", trained.folder, stdin="\n".join(TEXTS))
    assert [graph.metadata["snt"] for graph in penman.loads(parsed.stdout)] == TEXTS
    assert "::fallback" not in parsed.stdout
    assert "warning" not in parsed.stderr
    annotated = amrbatch("annotate", "--model", trained.folder, stdin=TEXTS[0])
    assert "\tvisits\tvisit\tVERB\tVERB\t" in annotated.stdout  # the built-in annotator's XPOS is VBZ


def test_the_model_depends_on_neither_the_workers_nor_the_folder(trained, models, tmp_path):
    moved = shutil.copytree(models, tmp_path / "moved")
    options = ("--workers", 2, "--set", "reuse=false", "--set", f"stanza_dir={moved}")
    run(trained.job, tmp_path / "run", *ONCE, *options)
    assert stages(tmp_path / "run")["stanza.train"]["info"]["count"] > 1
    assert model_hash(tmp_path / "run") == model_hash(trained.folder)


def test_changed_model_files_are_noticed(trained, models, tmp_path, monkeypatch):
    changed = shutil.copytree(models, tmp_path / "changed")
    (changed / "en" / "pos" / "tiny.pt").write_text("not a network")
    folder = shutil.copytree(trained.folder, tmp_path / "run")
    options = (*ONCE, "--set", f"stanza_dir={changed}")
    assert "--fresh" in one_line_error(amrbatch("run", trained.job, "--out", folder, *options))
    # Only a run that does not reuse the earlier annotations can find the damage.
    fresh = amrbatch("run", trained.job, "--out", folder, "--fresh", *options)
    assert "cannot be loaded" in one_line_error(fresh)

    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(changed))
    parsed = amrbatch("parse", "--model", shutil.copy(trained.folder / "model.amrb", tmp_path), stdin="A\nB")
    assert "trained with other Stanza models" in parsed.stderr
    assert "cannot be loaded" in one_line_error(parsed)
    assert not parsed.stdout


def test_another_version_of_stanza_gets_a_warning(trained, models, tmp_path, monkeypatch):
    content = read_model(trained.folder)
    content["annotator"]["stanza"] = "1.0.0"
    write_model(tmp_path / "old.amrb", content)
    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(models))
    parsed = amrbatch("parse", "--model", tmp_path / "old.amrb", stdin=TEXTS[0])
    assert parsed.exit_code == 0
    assert "trained with Stanza 1.0.0" in parsed.stderr


def test_missing_models_get_the_command_that_downloads_them(trained, models, tmp_path, monkeypatch):
    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(tmp_path / "none"))
    parsed = amrbatch("parse", "--model", shutil.copy(trained.folder / "model.amrb", tmp_path), stdin="Go")
    assert one_line_error(parsed).endswith("""python -c "import stanza; stanza.download('en')\"""")
    partial = shutil.copytree(models, tmp_path / "partial")
    resources = json.loads((partial / "resources.json").read_text())
    resources["en"]["pos"]["tiny"]["dependencies"] = [{"model": "pretrain", "package": "big"}]
    (partial / "resources.json").write_text(json.dumps(resources))
    with pytest.raises(InputError, match=r"lack en/pretrain/big.pt.*package='nameless', model_dir="):
        find_models("en", "nameless", partial)


@pytest.mark.parametrize(
    ("setting", "cure"), [("language=xx", "a code such as en"), ("stanza_package=big", "default, nameless")]
)
def test_what_stanza_does_not_list_is_refused(trained, tmp_path, setting, cure):
    assert cure in one_line_error(amrbatch("run", trained.job, "--out", tmp_path / "run", "--set", setting))


def test_fewer_workers_fit_with_stanza(trained):
    limits = {"workers": 8, "memory_limit": "1GB"}
    builtin = read_job(trained.job, {**limits, "annotator": "builtin"})
    assert count_workers(builtin, Progress()) == 8
    assert count_workers(read_job(trained.job, limits), Progress()) == 2


def test_a_missing_extra_gets_the_command_that_installs_it(tmp_path):
    job = write_job(tmp_path, "annotator: stanza\n")
    script = "import sys; sys.modules['stanza'] = None; from amrbatch.cli import main; main()"
    command = [sys.executable, "-c", script, "run", job, "--out", tmp_path / "run"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 2
    [line] = result.stderr.splitlines()
    assert line.endswith('pip install ".[stanza]"')


@pytest.mark.parametrize("key", ["language: de", "stanza_package: gum"])
def test_the_built_in_annotator_takes_none_of_stanzas_choices(tmp_path, key):
    job = write_job(tmp_path, f"{key}\n")
    assert "add 'annotator: stanza'" in one_line_error(amrbatch("run", job, "--out", tmp_path / "run"))


def test_an_unknown_kind_of_annotator_asks_for_an_upgrade():
    with pytest.raises(InputError, match="upgrade"):
        make_annotator({"kind": "other", "version": 1})
