"""The rules of Blodgett and Schneider (2021, section 3), and the shipped aligner on each layer."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.amr.align.layers import DUPLICATE, reentrant_edges
from amrbatch.amr.align.leamr.parameters import REACH, Events, estimate, skellam_table
from amrbatch.amr.align.leamr.separators import _has_near_option
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.graph import Edge, Graph, Node, without_wiki
from amrbatch.amr.notation import from_penman
from amrbatch.job.aligning import make_work, read_entries

WORDS = [
    "the",
    "boy",
    "boys",
    "wants",
    "want",
    "to",
    "go",
    "and",
    ",",
    "not",
    "New",
    "York",
    "3",
    "May",
    "2019",
    "he",
    "his",
    "more",
    "than",
    "by",
    "teacher",
    "?",
    "(",
    ")",
]
CONCEPTS = [
    "boy",
    "want-01",
    "go-02",
    "and",
    "name",
    "city",
    "date-entity",
    "he",
    "person",
    "teach-01",
    "have-degree-91",
    "more",
    "multi-sentence",
]
CONSTANTS = ["-", "3", "2019", '"New"', '"York"', "imperative"]
ROLES = [
    "ARG0",
    "ARG1",
    "ARG2",
    "ARG0-of",
    "op1",
    "op2",
    "name",
    "mod",
    "poss",
    "polarity",
    "day",
    "year",
    "time",
    "snt1",
]


@pytest.fixture(scope="module")
def work():
    return make_work("leamr", None)


@st.composite
def graphs(draw):
    concepts = draw(st.lists(st.sampled_from(CONCEPTS), min_size=1, max_size=9))
    nodes = [Node(concept, f"v{index}") for index, concept in enumerate(concepts)]
    role, variable = st.sampled_from(ROLES), st.integers(0, len(nodes) - 1)
    edges = [Edge(draw(st.integers(0, node - 1)), draw(role), node) for node in range(1, len(nodes))]
    edges += draw(st.lists(st.builds(Edge, variable, role, variable), max_size=3))
    for constant in draw(st.lists(st.sampled_from(CONSTANTS), max_size=4)):
        edges.append(Edge(draw(variable), draw(role), len(nodes)))
        nodes.append(Node(constant, None))
    return Graph(tuple(nodes), tuple(dict.fromkeys(edges)))


def is_connected_or_siblings(graph, nodes):
    """The exception: nodes that are apart share a parent."""
    parents = [
        {source for source, _, target in graph.edges if target == node} for node in range(len(graph.nodes))
    ]
    found = [nodes[0]]
    for node in found:
        found += [
            other
            for other in nodes
            if other not in found
            and (other in parents[node] or node in parents[other] or parents[node] & parents[other])
        ]
    return len(found) == len(nodes)


def check_rules(graph, tokens, layers):
    subgraphs, relations, reentrancies = layers
    assert sorted(node for each in subgraphs for node in each.nodes) == list(range(len(graph.nodes)))
    assert sorted(edge for each in (*subgraphs, *relations) for edge in each.edges) == list(
        range(len(graph.edges))
    )
    reentrant = sorted(edge for edges in reentrant_edges(graph).values() for edge in edges)
    assert sorted(edge for each in reentrancies for edge in each.edges) == reentrant
    primaries = Counter(
        graph.edges[each.edges[0]].target for each in reentrancies if each.kind.endswith("primary")
    )
    assert primaries == Counter(reentrant_edges(graph).keys())
    assert all(is_connected_or_siblings(graph, each.nodes) for each in subgraphs)
    taken = [token for each in subgraphs if each.kind != DUPLICATE for token in each.tokens]
    assert len(taken) == len(set(taken))
    for each in (*subgraphs, *relations, *reentrancies):
        assert each.tokens == tuple(range(each.tokens[0], each.tokens[-1] + 1))
        assert 0 <= each.tokens[0] <= each.tokens[-1] < len(tokens)


@given(graphs(), st.lists(st.sampled_from(WORDS), min_size=1, max_size=12))
def test_any_graph_and_any_words_are_aligned_by_the_papers_rules(work, graph, tokens):
    check_rules(graph, tokens, work(0, (graph, " ".join(tokens))))


@pytest.mark.parametrize(
    ("corpus", "step"), [("little-prince", 3), ("bio", 8), ("wiser", 3), ("qald9", 1), ("scout", 2)]
)
def test_real_corpora_are_covered_whole(data, work, corpus, step):
    for entry in read_entries(corpus, False)[::step]:
        graph, tokens = without_wiki(entry.graph), tokens_of(entry)
        check_rules(graph, tokens, work(0, (graph, " ".join(tokens))))


def described(work, text, penman):
    graph, tokens = from_penman(penman), text.split()

    def parts(alignment):
        labels = [graph.nodes[node].label for node in alignment.nodes]
        return " ".join(labels or [graph.edges[edge].role for edge in alignment.edges])

    return {
        (each.kind, " ".join(tokens[token] for token in each.tokens), parts(each))
        for layer in work(0, (graph, text))
        for each in layer
    }


@pytest.mark.parametrize(
    ("text", "penman", "expected"),
    [
        (
            "Most students want to visit New York when they graduate",
            """(w / want-01 :ARG0 (p / person :ARG0-of (s / study-01) :quant (m / most))
                  :ARG1 (v / visit-01 :ARG0 p :ARG1 (c / city :name (n / name :op1 "New" :op2 "York"))
                     :time (g / graduate-01 :ARG0 p)))""",
            {
                ("subgraph", "students", "person study-01"),
                ("subgraph", "New York", 'city name "New" "York"'),
                ("relation", "want", "ARG0 ARG1"),
                ("relation", "when", "time"),
                ("reentrancy:primary", "want", "ARG0"),
                ("reentrancy:control", "want", "ARG0"),
                ("reentrancy:coref", "they", "ARG0"),
            },
        ),
        (
            "Ann ate bread and Bob rice",
            """(a / and :op1 (e / eat-01 :ARG0 (p / person :name (n / name :op1 "Ann")) :ARG1 (b / bread))
                  :op2 (e2 / eat-01 :ARG0 (p2 / person :name (n2 / name :op1 "Bob")) :ARG1 (r / rice)))""",
            {("subgraph", "ate", "eat-01"), ("dupl-subgraph", "ate", "eat-01")},
        ),
        (
            "She sang and danced on 3 May 2019",
            """(a / and :op1 (s / sing-01 :ARG0 (h / she)) :op2 (d / dance-01 :ARG0 h)
                  :time (e / date-entity :day 3 :month 5 :year 2019))""",
            {
                ("subgraph", "3 May 2019", "date-entity 3 5 2019"),
                ("relation", "on", "time"),
                ("reentrancy:coordination", "and", "ARG0"),
            },
        ),
    ],
)
def test_each_layer_names_the_words_that_stand_for_it(work, text, penman, expected):
    assert expected <= described(work, text, penman)


def test_the_skellam_table_peaks_at_its_mean_and_falls_on_both_sides():
    table = skellam_table(3.0, 8.0)
    assert table.index(max(table)) == REACH + 3
    assert table[: REACH + 4] == sorted(table[: REACH + 4])
    assert table[REACH + 3 :] == sorted(table[REACH + 3 :], reverse=True)


@pytest.mark.parametrize(("mean", "variance"), [(0.0, 20.0), (3.0, 8.0), (-39.0, 39.5), (0.4, 1500.0)])
def test_the_skellam_table_is_that_of_scipys_distribution(mean, variance):
    from scipy.stats import skellam

    exact = skellam.pmf(range(-REACH, REACH + 1), (variance + mean) / 2, (variance - mean) / 2)
    chances = 0.98 * exact + 0.02 / len(exact)
    expected = np.log(chances) - chances @ np.log(chances)
    assert skellam_table(mean, variance) == expected.round(4).tolist()


def test_a_pair_that_one_sentence_suggests_is_not_believed():
    corpus = [Events([("cat", "cat"), ("the", "dog")], []), Events([("cat", "cat")], [])]
    assert estimate(corpus, 0)["counts"] == {"cat": {"cat": 2}}


@pytest.mark.parametrize(("span", "is_near"), [(0, False), (1, False), (3, True)])
def test_an_unsure_option_counts_after_a_comma_and_the_first_word_comes_after_none(span, is_near):
    groups = SimpleNamespace(
        options={0: {span: 0.1}},
        scene=SimpleNamespace(forms=["plus", "cats", ",", "plus", "dogs", ","]),
        on_span=[[]] * 6,
        is_near=lambda node, span: False,
    )
    assert _has_near_option(groups, 0) == is_near
