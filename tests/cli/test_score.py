import json

import pytest
from click.testing import CliRunner

from amrbatch.cli import main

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
