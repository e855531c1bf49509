"""`amrbatch parse` and `amrbatch score` on semantic dependencies."""

import json

import pytest

from amrbatch.sdp.files import read_graphs
from tests.runs import amrbatch, one_line_error, run
from tests.sdp.samples import ENHANCED, SDP_2014, SDP_2015

JOB = """\
parser: sdp
train: train.sdp
annotation: given
iterations: 5
workers: 1
learner: {c: 1, hash_bits: 16, shards: 1}
pruner: {hash_bits: 16, shards: 1}
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """It knows the two sentences of the sample by heart."""
    folder = tmp_path_factory.mktemp("sdp")
    (folder / "train.sdp").write_text(SDP_2015, "utf-8")
    (folder / "job.yaml").write_text(JOB)
    run(folder / "job.yaml", folder / "run")
    return folder / "run"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"gold.sdp": SDP_2015, "old.sdp": SDP_2014, "gold.conllu": ENHANCED}.items():
        (tmp_path / name).write_text(text, "utf-8")


def output(*arguments, stdin=None):
    result = amrbatch(*arguments, stdin=stdin)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def scores(*arguments, stdin=None):
    return json.loads(output("score", *arguments, "--json", stdin=stdin))


def test_a_model_writes_the_format_of_its_training_data_or_the_one_asked_for(model):
    assert output("parse", "old.sdp", "--model", model) == SDP_2015
    assert output("parse", "--from", "sdp", "--model", model, "--to", "sdp2014", stdin=SDP_2015) == SDP_2014


def test_the_arcs_of_the_input_are_not_seen(model):
    words = "\n".join("\t".join(line.split("\t")[:4]) for line in SDP_2015.split("\n"))
    for text in (words, SDP_2015.replace("ARG1", "ARG2")):
        assert output("parse", "--from", "sdp", "--model", model, stdin=text) == SDP_2015


def test_the_suffix_of_the_output_names_its_format_unless_an_option_does(model, tmp_path):
    output("parse", "gold.sdp", "--model", model, "-o", "out.conllu")
    found = scores("out.conllu", "gold.sdp")
    assert (found["f1"], found["senses"]["f1"]) == (1, 1)
    output("parse", "gold.sdp", "--model", model, "--to", "sdp2014", "-o", "out.sdp")
    assert (tmp_path / "out.sdp").read_text("utf-8") == SDP_2014


def test_amr_is_penman_whatever_the_suffix(finished, tmp_path):
    output("parse", "gold.sdp", "--model", finished.folder, "-o", "out.sdp")
    assert (tmp_path / "out.sdp").read_text("utf-8").startswith("# ::id 21\n# ::snt Zoë wants to sing\n(")


def test_plain_text_is_tokenised_and_numbered_by_line(model):
    output("parse", "--model", model, "-o", "out.sdp", stdin="\nZoë wants to sing.\n")
    (graph,) = read_graphs("out.sdp")
    assert (graph.id, graph.sentence.text) == ("2", "Zoë wants to sing .")
    assert (2, 1, "ARG1") in graph.arcs


def test_conllu_keeps_its_words_and_tree(model):
    output("parse", "gold.conllu", "--model", model, "-o", "out.conllu")
    ((parsed,), (gold,)) = read_graphs("out.conllu"), read_graphs("gold.conllu")
    assert (parsed.id, parsed.sentence) == ("gap", gold.sentence)


def test_a_sentence_that_is_too_long_gets_no_arcs_and_a_flag(model):
    result = amrbatch("parse", "--model", model, "--to", "conllu", stdin="a " * 2001 + "\nRain\n")
    long, short, _ = result.stdout.split("\n\n")
    assert long.startswith("# fallback = the sentence has more than 2,000 tokens")
    assert [line.split("\t")[8] for line in long.split("\n")[3:]] == ["_"] * 2001
    assert short.startswith("# sent_id = 2")
    assert "1 of 2 sentences got a fallback" in result.stderr


def test_a_malformed_sentence_stops_the_job_or_is_skipped(model):
    arguments, text = ("parse", "--from", "sdp", "--model", model), SDP_2015.replace("3\tto", "5\tto")
    assert "<stdin>:5: the ID is '5'" in one_line_error(amrbatch(*arguments, stdin=text))
    assert output(*arguments, "--skip-invalid", stdin=text) == "#SDP 2015\n" + SDP_2015.split("\n\n", 1)[1]


def test_a_format_that_the_model_does_not_give_is_refused(model, finished):
    line = one_line_error(amrbatch("parse", "gold.sdp", "--model", model, "--to", "penman"))
    assert "gives semantic dependencies; pass --to with one of sdp, sdp2014, conllu" in line
    line = one_line_error(amrbatch("parse", "gold.sdp", "--model", finished.folder, "--to", "conllu"))
    assert "gives AMR" in line


# Of gold's five arcs, one has another label here and one is missing. So is one of its four senses.
FLAWED = SDP_2015.replace("ARG2", "ARG3").replace("ARG1\tARG1", "ARG1\t_").replace("v:e-i-h", "_")


def test_json_has_the_labelled_scores_at_its_top():
    found = scores("-", "gold.sdp", stdin=FLAWED)
    names = ("precision", "recall", "f1", "exact_match", "system", "gold")
    assert [found[name] for name in names] == pytest.approx([3 / 4, 3 / 5, 6 / 9, 1 / 2, 4, 5])
    assert [found["unlabelled"][name] for name in names] == pytest.approx([1, 4 / 5, 8 / 9, 1 / 2, 4, 5])
    assert (found["senses"]["recall"], found["pairs"]) == (3 / 4, 2)


def test_the_table_has_senses_only_if_gold_does():
    rows = [line.split() for line in output("score", "-", "gold.sdp", stdin=FLAWED).splitlines()]
    assert rows[1:4] == [
        ["Labelled", "0.7500", "0.6000", "0.6667", "0.5000"],
        ["Unlabelled", "1.0000", "0.8000", "0.8889", "0.5000"],
        ["Senses", "1.0000", "0.7500", "0.8571", "0.5000"],
    ]
    assert "Senses" not in output("score", "gold.sdp", "old.sdp")


def test_enhanced_graphs_are_scored_through_their_empty_nodes(tmp_path):
    (tmp_path / "gold.txt").write_text(ENHANCED)
    found = scores("-", "gold.txt", "--from", "conllu", stdin=ENHANCED.replace("conj:and", "conj:or"))
    assert (found["f1"], found["unlabelled"]["f1"]) == (5 / 8, 1)


def test_gold_with_no_arcs_is_an_error(tmp_path):
    (tmp_path / "tree.conllu").write_text("1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\t_\n")
    line = one_line_error(amrbatch("score", "tree.conllu", "tree.conllu"))
    assert "tree.conllu: these sentences have no arcs" in line


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ("- - --from sdp", "only one side can be standard input"),
        ("out.amr gold.sdp", "one side is AMR"),
        ("gold.conllu dev.amr", "one side is AMR"),
        ("gold.sdp gold.sdp --exact", "no options but --json and --from"),
        ("gold.conllu gold.sdp", "token 1 is 'Al' here and 'Zoë' in gold"),
    ],
)
def test_what_cannot_be_scored_is_refused(arguments, problem):
    result = amrbatch("score", *arguments.split(), stdin=SDP_2015)
    assert (result.exit_code, result.stdout) == (2, "")
    assert problem in result.stderr
