import json
import random

import pytest
from click.testing import CliRunner

from amrbatch.amr.notation import to_penman
from amrbatch.cli import main
from tests.amr.test_smatch import random_graph
from tests.runs import one_line_error

GRAPHS = ["(a / ant)", '(c / city :wiki "Oslo")', "(h / hoot-01 :ARG0 (o / owl))"]


@pytest.fixture
def score(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def score(system, gold, *options):
        (tmp_path / "system.amr").write_text("\n\n".join(system))
        (tmp_path / "gold.amr").write_text("\n\n".join(gold))
        return CliRunner().invoke(main, ["score", "system.amr", "gold.amr", *options])

    return score


def test_json_has_precision_recall_and_f1(score):
    result = json.loads(score(["(h / hoot-01)"], GRAPHS[2:], "--json").stdout)
    assert (result["precision"], result["recall"], result["f1"]) == (1, 0.5, pytest.approx(2 / 3))


def test_wiki_is_left_out_and_the_output_says_so(score):
    output = score(["(c / city)"], GRAPHS[1:2]).stdout
    assert "F1         1.0000" in output
    assert ":wiki is left out" in output
    assert "F1         0.8000" in score(["(c / city)"], GRAPHS[1:2], "--wiki").stdout


def test_files_of_different_lengths_are_an_error(score):
    result = score(GRAPHS[:1], GRAPHS)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "1 in system.amr, 3 in gold.amr" in result.stderr


def test_an_empty_file_is_an_error(score):
    assert score([], GRAPHS).stderr.startswith("error: system.amr: there are no graphs")


def test_a_malformed_graph_is_a_one_line_error(score):
    result = score(GRAPHS, [GRAPHS[0], "(c / city", GRAPHS[2]])
    assert result.exit_code == 2
    assert result.stderr == "error: gold.amr:3: graph 2: a closing bracket is missing; add it\n"


def test_skipping_drops_whole_pairs_so_that_the_rest_do_not_shift(score):
    result = score(["(a / ant", *GRAPHS[1:]], [GRAPHS[0], "(c /)", GRAPHS[2]], "--skip-invalid", "--json")
    counts = json.loads(result.stdout)
    assert (counts["f1"], counts["matches"], counts["pairs"], counts["skipped"]) == (1, 4, 1, 2)
    assert "skipped 2 malformed graphs" in result.stderr


def test_one_side_may_be_standard_input(tmp_path):
    (tmp_path / "gold.amr").write_text(GRAPHS[0])
    result = CliRunner().invoke(main, ["score", "-", str(tmp_path / "gold.amr"), "--json"], input="(b / bee)")
    assert json.loads(result.stdout)["f1"] == 0.5
    assert "only one" in CliRunner().invoke(main, ["score", "-", "-"], input="").stderr


def with_ids(ids, order=(0, 1, 2), sentences=("", "", "")):
    return [f"# ::id {id}\n# ::snt {sentences[i]}\n{GRAPHS[i]}" for id, i in zip(ids, order, strict=False)]


def test_the_interval_is_in_the_text_and_in_the_json(score):
    sides = ["(a / ant)", "(b / bee)"], ["(a / ant)", "(c / cow)"]
    assert "Interval   0.5000 to 1.0000" in score(*sides).stdout
    assert json.loads(score(*sides, "--json").stdout)["f1_interval"] == [0.5, 1]


def test_the_breakdown_has_a_row_for_each_part(score):
    sides = ["(h / hoot-02 :ARG0 (o / owl))"], GRAPHS[2:]
    parts = json.loads(score(*sides, "--breakdown", "--json").stdout)["breakdown"]
    assert {name: part["f1"] for name, part in parts.items() if part["gold_triples"]} == pytest.approx(
        {"concepts": 1 / 2, "unlabelled": 3 / 4, "no_senses": 1, "roles": 2 / 3}
    )
    rows = [line.split() for line in score(*sides, "--breakdown").stdout.splitlines()]
    assert ["Concepts", "0.5000", "0.5000", "0.5000", "2", "2"] in rows
    assert ["Negation", "-", "-", "-", "0", "0"] in rows


def test_exact_says_which_pair_ran_out_of_time(score, monkeypatch):
    sides = [[to_penman(random_graph(random.Random(seed), size)) for size in (4, 40)] for seed in (1, 2)]
    assert "Exact      1 of 1 pairs proven best" in score(sides[0][:1], sides[1][:1], "--exact").stdout
    monkeypatch.setattr("amrbatch.amr.scoring.TIME_LIMIT", 0)
    result = score(sides[0][1:], sides[1][1:], "--exact", "--json")
    assert json.loads(result.stdout)["unproven"] == 1
    assert "system.amr:1: graph 1 is too hard to match exactly in 0 seconds" in result.stderr


def test_the_same_ids_in_another_order_are_paired_by_id_and_it_says_so(score):
    sides = with_ids("cab", (2, 0, 1)), with_ids("abc")
    result = score(*sides, "--json")
    assert (json.loads(result.stdout)["f1"], json.loads(result.stdout)["paired_by"]) == (1, "id")
    assert "paired by id" in result.stderr
    assert json.loads(score(*sides, "--json", "--pair-by", "position").stdout)["f1"] < 1


def test_line_numbers_are_not_taken_for_the_ids_of_a_shuffled_corpus(score):
    sentences = "An ant.", "Oslo is a city.", "Owls hoot."
    result = score(with_ids("123", sentences=sentences), with_ids("312", sentences=sentences), "--json")
    assert (json.loads(result.stdout)["f1"], result.stderr) == (1, "")


@pytest.mark.parametrize(
    ("system", "problem"),
    [
        (with_ids("ab"), "gold.amr:11: graph c has no partner in system.amr"),
        (with_ids("abcd", (0, 1, 2, 0)), "system.amr:15: graph d has no partner in gold.amr"),
        (with_ids("aba"), "system.amr:11: the id a is also at system.amr:3"),
        (GRAPHS, "system.amr:1: this graph has no ::id"),
    ],
)
def test_ids_that_do_not_pair_up_are_an_error(score, system, problem):
    assert problem in one_line_error(score(system, with_ids("abc"), "--pair-by", "id"))


def test_sentences_that_plainly_differ_get_a_warning_and_other_spacing_gets_none(score):
    gold = with_ids("abc", sentences=("It's an ant.", "Oslo is a city.", "Owls hoot."))
    result = score(with_ids("123", sentences=("it 's an ant .", "Owls hoot.", "")), gold)
    assert "differ in 1 of 3 pairs made by position, first at system.amr:7 and gold.amr:7" in result.stderr
