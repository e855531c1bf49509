import json

import pytest

from amrbatch.amr.corpus import read_corpus
from tests.runs import amrbatch, model_hash, one_line_error, run, stages, write_job

CORPUS = """\
# ::id a
# ::snt The boy wants to see New York in June
(w / want-01 :ARG0 (b / boy)
   :ARG1 (s / see-01 :ARG0 b
      :ARG1 (c / city :wiki "New_York_City" :name (n / name :op1 "New" :op2 "York"))
      :time (d / date-entity :month 6)))
"""
LAYERS = ("subgraph", "relation", "reentrancy")


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "one.amr").write_text(CORPUS)
    return tmp_path / "one.amr"


def align(*arguments):
    result = amrbatch("align", *arguments)
    assert result.exit_code == 0, result.stderr
    return result


def layer(prefix, name):
    return json.loads(prefix.with_name(f"{prefix.name}.{name}_alignments.json").read_text())


def test_leamr_files_name_nodes_by_their_branches_counting_the_wiki_link(corpus, tmp_path):
    align(corpus, "-o", tmp_path / "out")
    subgraphs, relations, reentrancies = (layer(tmp_path / "out", name)["a"] for name in LAYERS)
    (city,) = [each for each in subgraphs if each["tokens"] == [5, 6]]
    assert city["nodes"] == ["1.2.2", "1.2.2.2", "1.2.2.2.1", "1.2.2.2.2"]
    assert {"type": "relation", "tokens": [7], "edges": [["1.2", None, "1.2.3"]]} in relations
    assert {"type": "reentrancy:control", "tokens": [2], "edges": [["1.2", None, "1.1"]]} in reentrancies


def test_jamr_counts_from_zero_and_skips_references(corpus, tmp_path):
    align(corpus, "--to", "jamr", "-o", tmp_path / "out")
    (entry,) = read_corpus(tmp_path / "out.jamr.amr").entries
    assert "5-7|0.1.0+0.1.0.1+0.1.0.1.0+0.1.0.1.1" in entry.metadata["alignments"].split()


def test_isi_marks_concepts_and_roles(corpus, tmp_path):
    align(corpus, "--to", "isi", "-o", tmp_path / "out")
    text = (tmp_path / "out.isi.amr").read_text()
    assert "(b / boy~e.1)" in text
    assert ":time~e.7" in text


@pytest.mark.parametrize(
    ("layout", "source"), [("leamr", "out"), ("jamr", "out.jamr.amr"), ("isi", "out.isi.amr")]
)
def test_what_is_written_reads_back_as_the_same_subgraphs(corpus, tmp_path, layout, source):
    align(corpus, "--to", layout, "-o", tmp_path / "out")
    scores = json.loads(align(corpus, "--gold", tmp_path / source, "--json").stdout)
    assert (scores["subgraphs"]["exact"]["f1"], scores["subgraphs"]["gold"]) == (1, 5)


def test_the_page_escapes_the_sentence(tmp_path):
    (tmp_path / "c.amr").write_text("# ::snt <script> cats\n(c / cat)\n")
    align(tmp_path / "c.amr", "--to", "html", "-o", tmp_path / "out")
    page = (tmp_path / "out.html").read_text()
    assert "&lt;script&gt;" in page
    assert "<svg" in page


def test_the_rules_give_subgraphs_only(corpus, tmp_path):
    align(corpus, "--method", "rules", "-o", tmp_path / "out")
    assert {"type": "subgraph", "tokens": [1], "nodes": ["1.1"]} in layer(tmp_path / "out", "subgraph")["a"]
    assert layer(tmp_path / "out", "relation") == {"a": []}


def test_a_graph_with_no_sentence_spares_the_others_and_repeated_ids_stay_apart(corpus, tmp_path):
    corpus.write_text(f"{CORPUS}\n# ::id b\n(c / cat)\n\n{CORPUS}")
    assert "graph b" in align(corpus, "-o", tmp_path / "out").stderr
    assert [len(each) for each in layer(tmp_path / "out", "subgraph").values()] == [5, 0, 5]


def test_fitting_learns_words_that_no_rule_knows_whatever_the_workers(tmp_path):
    pairs = {"zorp": "cat", "blick": "dog", "wug": "bird", "dax": "fish"}
    graphs = [
        f"# ::snt {first} and {second}\n(a / and :op2 (y / {pairs[second]}) :op1 (x / {pairs[first]}))"
        for first in pairs
        for second in pairs
        if first != second
    ]
    (tmp_path / "c.amr").write_text("\n\n".join(graphs))
    for workers in (1, 2):
        align(tmp_path / "c.amr", "--train", "--workers", workers, "-o", tmp_path / f"w{workers}")
    assert model_hash(tmp_path / "w1.aligner") == model_hash(tmp_path / "w2.aligner")
    (tmp_path / "new.amr").write_text(
        "# ::id n\n# ::snt wug dax zorp\n(c / cat :mod (b / bird) :mod (f / fish))"
    )
    align(tmp_path / "new.amr", "--model", tmp_path / "w1.aligner", "-o", tmp_path / "out")
    assert [each["nodes"] for each in layer(tmp_path / "out", "subgraph")["n"]] == [["1.1"], ["1.2"], ["1"]]
    before = stages(tmp_path / "w1.aligner")
    align(tmp_path / "c.amr", "--train", "-o", tmp_path / "w1")
    assert stages(tmp_path / "w1.aligner") == before


def test_a_job_trains_on_given_alignments(tmp_path):
    job = write_job(tmp_path, "aligner: given\n")
    align(tmp_path / "train.amr", "-o", tmp_path / "train")
    align(tmp_path / "train.amr", "--to", "jamr", "-o", tmp_path / "train")
    run(job, tmp_path / "json", f"--set=alignments={tmp_path / 'train'}", "--set=iterations=1")
    run(
        job,
        tmp_path / "jamr",
        "--train",
        tmp_path / "train.jamr.amr",
        "--dev",
        tmp_path / "dev.amr",
        "--set=iterations=1",
    )
    scores = [stages(tmp_path / name)["score.expert"]["info"]["f1"] for name in ("json", "jamr")]
    assert scores[0] == scores[1] > 0.9


@pytest.mark.parametrize(
    ("comment", "problem"),
    [
        ("9-10|0", "is aligned to token 9, but has 1 tokens"),
        ("0-1|0.3", "does not have"),
        ("x", "neither like"),
    ],
)
def test_bad_alignments_are_named_with_their_graph(tmp_path, comment, problem):
    (tmp_path / "c.amr").write_text(f"# ::id c\n# ::snt cats\n# ::alignments {comment}\n(c / cat)\n")
    line = one_line_error(amrbatch("align", tmp_path / "c.amr", "--read", "inline", "-o", tmp_path / "out"))
    assert "c.amr:" in line
    assert problem in line


def test_the_corpus_is_never_replaced(tmp_path):
    (tmp_path / "c.isi.amr").write_text(CORPUS)
    assert "replace" in one_line_error(
        amrbatch("align", tmp_path / "c.isi.amr", "--to", "isi", "-o", tmp_path / "c")
    )


def test_a_parser_is_no_aligner(corpus, finished, tmp_path):
    assert "no aligner" in one_line_error(
        amrbatch("align", corpus, "--model", finished.folder, "-o", tmp_path / "o")
    )


def test_the_shipped_aligner_reaches_its_figures_on_the_gold_alignments(data):
    gold = data / "leamr" / "leamr_dev"
    scores = json.loads(align("little-prince-3", "--gold", gold, "--json").stdout)
    assert scores["graphs"] == 50
    for name, least in {"subgraphs": 0.92, "relations": 0.83, "reentrancies": 0.55}.items():
        assert scores[name]["exact"]["f1"] >= least
        assert scores[name]["coverage"] == 1
