import pytest

from amrbatch.amr.align.layers import Layers, subgraph_layer
from amrbatch.amr.align.scoring import score_alignments
from amrbatch.amr.notation import from_penman


def test_scores_are_those_worked_out_from_the_definitions():
    graph = from_penman("(g / go-02 :ARG0 (p / person :ARG0-of (t / teach-01)) :time (n / now))")
    gold = Layers(subgraph_layer(graph, [([2, 3], [0]), ([1], [1, 2]), ([4], [3])]))
    system = Layers(subgraph_layer(graph, [([2], [0]), ([1], [1, 2])]))
    row = score_alignments([(graph, system, gold)])["subgraphs"]
    assert row.exact == pytest.approx((1 / 2, 1 / 3, 2 / 5))
    assert row.partial == pytest.approx((1.5 / 2, 1.5 / 3, 3 / 5))  # half of the tokens of "go"
    assert row.spans.f1 == pytest.approx(2 / 5)
    assert (row.coverage, row.gold) == (3 / 4, 3)
