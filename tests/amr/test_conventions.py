import pytest

from amrbatch.amr.conventions import modernised
from amrbatch.amr.notation import from_penman
from amrbatch.amr.smatch import score_pair


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            "(t / tall :domain (b / boy) :degree (m / more) :compared-to (g / girl) :polarity -)",
            "(h / have-degree-91 :ARG1 (b / boy) :ARG2 (t / tall) :ARG3 (m / more) :ARG4 (g / girl) "
            ":polarity -)",
        ),
        (
            "(p / plan :ARG1-of (g / good-02 :degree (m / most) :compared-to (w / world)))",
            "(p / plan :ARG1-of (h / have-degree-91 :ARG2 (g / good-02 :ARG1 p) :ARG3 (m / most) "
            ":ARG5 (w / world)))",
        ),
        (
            "(h / hope-01 :ARG1 (h1 / hot-05 :ARG1 (t / tea) :degree (t2 / too)))",
            "(h / hope-01 :ARG1 (d / have-degree-91 :ARG1 (t / tea) :ARG2 (h1 / hot-05 :ARG1 t) "
            ":ARG3 (t2 / too)))",
        ),
        (
            "(g / go-02 :ARG0 (y / you) :mode interrogative)",
            "(g / go-02 :ARG0 (y / you) :polarity (a / amr-unknown))",
        ),
    ],
)
def test_old_conventions_become_those_of_release_3(old, new):
    graph = modernised(from_penman(old))
    assert score_pair(graph, from_penman(new)).f1 == 1
    assert graph.nodes[0].label == from_penman(new).nodes[0].label


def test_a_graph_in_the_new_conventions_stays():
    graph = from_penman("(g / go-02 :mode imperative :manner (f / fast :degree (v / very)))")
    assert modernised(graph) is graph
