import pytest

from amrbatch.errors import InputError
from amrbatch.sdp.graphs import Dependency, SemanticGraph, without_tree
from amrbatch.sdp.scoring import agreement, compare, summarise


def graph(arcs=(), senses=(), words="a b c d"):
    sentence = without_tree([(word, word, "X") for word in words.split()])
    return SemanticGraph("s", sentence, [Dependency(*arc) for arc in arcs], senses)


GOLD = graph([(0, 2, "root"), (2, 1, "A"), (2, 4, "B"), (4, 1, "A"), (4, 3, "C")], [(2, "x"), (4, "y")])
# The top and one arc are right, one has the wrong label, one points the wrong way, and one is missing.
SYSTEM = graph([(0, 2, "root"), (2, 1, "A"), (2, 4, "C"), (1, 4, "A")], [(2, "x"), (3, "y"), (4, "z")])


def test_a_top_is_an_arc_and_direction_matters():
    assert agreement(SYSTEM, GOLD) == ((2, 4, 5), (3, 4, 5), (1, 3, 2))


def test_two_labels_between_two_tokens_are_one_unlabelled_arc():
    found = agreement(graph([(1, 2, "A")]), graph([(1, 2, "A"), (1, 2, "B")]))
    assert (found.labelled, found.unlabelled) == ((1, 1, 2), (1, 1, 1))


def test_counts_are_added_over_sentences_before_they_are_divided():
    system = [SYSTEM, graph([(1, 2, "B")]), graph([(0, 1, "root")]), graph()]
    gold = [GOLD, graph([(1, 2, "A")]), graph([(0, 1, "root")]), graph()]
    summary = summarise(compare(system, gold, "out.sdp"))
    sizes = {"system": 6, "gold": 7}
    assert summary["labelled"] == pytest.approx(
        {"precision": 3 / 6, "recall": 3 / 7, "f1": 6 / 13, "exact_match": 2 / 4, **sizes}
    )
    assert summary["unlabelled"] == pytest.approx(
        {"precision": 5 / 6, "recall": 5 / 7, "f1": 10 / 13, "exact_match": 3 / 4, **sizes}
    )
    assert summary["senses"]["f1"] == pytest.approx(2 / 5)


def test_no_arcs_score_nothing():
    scores = summarise([agreement(graph(), GOLD)])["labelled"]
    assert [scores[name] for name in ("precision", "recall", "f1", "exact_match")] == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("system", "problem"),
    [
        ([], "fewer sentences"),
        ([GOLD, GOLD], "more sentences"),
        ([graph(words="a b x d")], "token 3 is 'x' here and 'c' in gold"),
        ([graph(words="a b c")], "token 4 is missing here and 'd' in gold"),
    ],
)
def test_other_sentences_are_not_scored(system, problem):
    with pytest.raises(InputError, match=rf"out\.sdp: .*{problem}"):
        compare(system, [GOLD], "out.sdp")
