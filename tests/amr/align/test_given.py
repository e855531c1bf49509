"""Alignment files as other tools and people write them."""

import json

import pytest

from amrbatch.amr.align.given import read_given
from amrbatch.amr.corpus import read_corpus
from amrbatch.errors import InputError

GRAPH = "# ::id é\n# ::snt Zoë sleeps\n{}(s / sleep-01{} :ARG0 (p / person))\n"
SLEEPS = [("subgraph", (1,), (0,), ())]


@pytest.fixture
def entries(tmp_path):
    (tmp_path / "c.amr").write_text(GRAPH.format("", ""), "utf-8")
    return read_corpus(tmp_path / "c.amr").entries


@pytest.fixture
def read(entries, tmp_path):
    def read(name="a.subgraph_alignments.json", key="é", **changes):
        item = {"type": "subgraph", "tokens": [1], "nodes": ["1"]} | changes
        (tmp_path / name).write_text(json.dumps({key: [item]}))
        return read_given(entries, tmp_path / name)[0]

    return read


@pytest.mark.parametrize(
    "changes",
    [
        {"tokens": [1.0]},
        {"tokens": ["1"]},
        {"type": " Subgraph "},
        {"type": "ｓubgraph"},
        {"key": "e\u0301"},
        {"name": "a.subgraph_alignments.JSON"},
    ],
)
def test_other_spellings_give_the_same_alignment(read, changes):
    assert read(**changes).subgraphs == SLEEPS


@pytest.mark.parametrize("kind", ["subgraph.", "", None, "relation"])
def test_a_type_that_no_score_would_count_is_refused(read, kind):
    with pytest.raises(InputError, match=r'graph é: "type" is .*write subgraph or dupl-subgraph'):
        read(type=kind)


@pytest.mark.parametrize("tokens", [[1.5], [None], [True], [float("nan")], ["n/a"], "1", None])
def test_tokens_that_are_no_whole_numbers_are_named(read, tokens):
    with pytest.raises(InputError, match=r'graph é: "tokens" is .*whole numbers'):
        read(tokens=tokens)


def test_a_reentrancy_has_any_type_but_needs_an_edge(read):
    read()
    name, kind = "a.reentrancy_alignments.json", "reentrancy:my own"
    assert read(name, type=kind, nodes=[], edges=[["1", None, "1.1"]]).reentrancies == [
        (kind, (1,), (), (0,))
    ]
    assert read(name, type="reentrancy:coref").reentrancies == []


@pytest.mark.parametrize("edge", [[], "", ["1", "1.1"], ["1", None, "1.1", "1"], None])
def test_an_edge_without_its_three_parts_is_refused(read, edge):
    with pytest.raises(InputError, match="graph é: expected a list of objects"):
        read(edges=[edge])


def test_a_gold_file_that_is_named_goes_before_its_neighbour(read):
    read(tokens=[0])
    assert read("a.subgraph_alignments.gold.json").subgraphs == SLEEPS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "marks", [("# ::alignments 1-2|0 \n", ""), ("# ::alignments 1-1\n", ""), ("", "~e.1")]
)
def test_jamr_and_isi_files_may_come_from_windows(entries, tmp_path, marks, encoding):
    (tmp_path / "copy.AMR").write_text(GRAPH.format(*marks), encoding, newline="\r\n")
    assert read_given(entries, tmp_path / "copy.AMR")[0].subgraphs == SLEEPS
