import re
from collections import Counter

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.amr.ensemble.slots import forward
from amrbatch.amr.ensemble.voting import vote
from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.parser import Ensemble, Parse, Parser
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.word import Word
from amrbatch.text.sentence import Sentence


def words_at(places):
    return [Word("w", 2 * place, 2 * place + 1, "w", "X", "X", "O", -1, "dep", "", "") for place in places]


def parse(text, places=range(10)):
    """The digit of a variable is the place of its word. A constant has the word of its concept."""
    graph = from_penman(text)
    sources = {target: source for source, _, target in graph.edges}
    variables = [
        node.variable or graph.nodes[sources[index]].variable for index, node in enumerate(graph.nodes)
    ]
    return Parse(graph, words_at(places), [places.index(int(variable[-1])) for variable in variables])


def assert_gives(expected, *texts):
    graph = vote([*map(parse, texts)]).graph
    assert score_pair(graph, from_penman(expected)).f1 == 1, to_penman(graph, {})


def test_a_vote_mends_a_different_mistake_of_each_member():
    assert_gives(
        "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b :polarity -))",
        "(w1 / want-01 :ARG0 (b0 / boy) :ARG1 (g2 / go-01 :polarity -))",
        "(w1 / want-01 :ARG2 (b0 / boy) :ARG1 (g2 / go-02 :ARG0 b0 :polarity - :mod (t3 / too)))",
        "(g2 / go-02 :ARG0 (b0 / boy :ARG0-of (w1 / want-01 :ARG1 g2 :mode imperative)))",
    )


def test_ties_go_to_the_earlier_member():
    texts = [f"(s1 / see-0{n} :ARG{n} (c2 / cat :quant {n}))" for n in (1, 2, 3)]
    for first in range(3):
        assert_gives(texts[first], *texts[first:], *texts[:first])
    assert_gives(texts[1], texts[1], texts[0], texts[0], texts[1])


def test_a_concept_stays_if_most_members_have_it_or_the_first_does():
    bare, more = "(g1 / go-02)", "(g1 / go-02 :ARG4 (c3 / city :name (n3 / name :op1 Oslo)))"
    assert_gives(more, bare, more, more)
    assert_gives(more, more, bare, bare)
    assert_gives(bare, bare, more, bare)


def test_a_concept_that_was_voted_out_stays_where_nothing_else_connects_the_graph():
    assert_gives(
        "(s / see-01 :ARG1 (a / and :op1 (c / cat)))",
        "(s1 / see-01)",
        "(s1 / see-01 :ARG1 (a2 / and :op1 (c3 / cat) :op2 (d5 / dog)))",
        "(s1 / see-01 :ARG2 (o4 / or :op1 (c3 / cat)))",
    )


def test_mod_and_domain_are_one_relation():
    assert_gives(
        "(c / cat :mod (b / big))",
        "(c1 / cat :poss (b0 / big))",
        "(c1 / cat :mod (b0 / big))",
        "(b0 / big :domain (c1 / cat))",
    )


def test_like_concepts_are_told_apart_by_their_words():
    right, wrong = (f"(s1 / see-01 :ARG{a} (c0 / cat :quant 2) :ARG{1 - a} (c2 / cat))" for a in (0, 1))
    assert_gives(right, wrong, right, right)


def test_a_core_role_is_given_once():
    assert_gives(
        "(s / see-01 :ARG0 (c / cat) :ARG1 (d / dog))",
        "(s1 / see-01 :ARG0 (c0 / cat) :ARG0 (d2 / dog))",
        "(s1 / see-01 :ARG0 (c0 / cat) :ARG1 (d2 / dog))",
        "(s1 / see-01 :ARG0 (c0 / cat) :ARG0 (d2 / dog))",
    )
    twice = "(s1 / see-01 :ARG0 (c0 / cat) :ARG0 (d2 / dog))"
    assert_gives("(s / see-01 :ARG0 (c / cat) :mod (d / dog))", twice, twice, twice)


def test_operands_are_numbered_afresh():
    assert_gives(
        "(a / and :op1 (b / bird) :op2 (c / cat) :op3 (d / dog))",
        "(a2 / and :op1 (c1 / cat) :op2 (d3 / dog))",
        "(a2 / and :op1 (b0 / bird) :op2 (d3 / dog))",
        "(a2 / and :op1 (b0 / bird) :op2 (c1 / cat) :op3 (e4 / eel))",
    )


@pytest.mark.parametrize(
    "text",
    [
        '(i0 / island :name (n0 / name :op1 "Bora" :op2 "Bora" :op3 "Atoll"))',
        "(a0 / and :op2 (w2 / wash-01 :ARG0 (h1 / he) :ARG1 h1))",
        "(m0 / multi-sentence :snt1 (t1 / team :consist-of (p2 / person)) :snt2 (b3 / big :domain t1))",
    ],
)
def test_what_all_agree_on_is_unchanged(text):
    assert_gives(text, text, text, text)


def test_members_may_differ_in_their_words():
    """The first has no word for the comma at place 1, and puts the name on another of its words."""
    first = parse("(c0 / cat :mod (c3 / city :name (n3 / name :op1 York)))", [0, 2, 3])
    other = parse(
        "(a1 / and :op1 (c0 / cat) :op2 (c2 / city :name (n2 / name :op1 New :op2 York)))", range(4)
    )
    merged = vote([first, other, other])
    assert score_pair(merged.graph, other.graph).f1 == 1
    starts = {
        node.label: merged.words[word].start
        for node, word in zip(merged.graph.nodes, merged.word_of, strict=True)
    }
    assert starts == {"and": 2, "cat": 0, "city": 4, "name": 4, "New": 4, "York": 4}


def test_a_member_that_fails_has_no_vote():
    class Member:
        def __init__(self, text):
            self.text = text

        def words_of(self, sentence):
            return []

        def decode(self, batch):
            if self.text is None:
                raise ValueError("out of order")
            return [parse(self.text) for _ in batch]

    def parsed(*texts):
        return Parser(None, Ensemble([*map(Member, texts)], vote)).parse_annotated([Sentence("", ())])[0]

    merged = parsed(None, None, "(c0 / cat)")
    assert (merged.graph.nodes, merged.failure) == ((Node("cat", "c"),), None)
    assert parsed(None, None, None).failure == "out of order"
    assert vote([Parse()] * 3) == Parse()


@st.composite
def parses(draw):
    roles = st.sampled_from(["ARG0", "ARG0-of", "ARG1", "op1", "op2", "op2-of", "mod", "domain"])
    count = draw(st.integers(1, 6))
    nodes = [Node(draw(st.sampled_from(["a", "b-01", "b-02"])), f"v{node}") for node in range(count)]
    concepts = st.integers(0, count - 1)
    edges = [Edge(draw(st.integers(0, node - 1)), draw(roles), node) for node in range(1, count)]
    edges += draw(st.lists(st.builds(Edge, concepts, roles, concepts), max_size=3))
    for role in draw(st.lists(st.sampled_from(["ARG1", "op1", "quant"]), max_size=3)):
        edges.append(Edge(draw(concepts), role, len(nodes)))
        nodes.append(Node(draw(st.sampled_from("12")), None))
    words = words_at(sorted(draw(st.sets(st.integers(0, 3), min_size=1))))
    return Parse(
        Graph(tuple(nodes), tuple(edges)), words, [draw(st.integers(0, len(words) - 1)) for _ in nodes]
    )


@given(st.lists(parses(), min_size=3, max_size=5))
def test_any_parses_give_one_valid_graph(members):
    graph, words, word_of, *_ = vote(members)
    text = to_penman(graph, {})
    assert len(penman.decode(text).triples) == len(graph.edges) + sum(bool(n.variable) for n in graph.nodes)
    assert Counter(from_penman(text).nodes) == Counter(graph.nodes)
    assert len(word_of) == len(graph.nodes)
    assert set(word_of) <= set(range(len(words)))
    roles = Counter(forward(edge)[:2] for edge in graph.edges)
    for (source, role), count in roles.items():
        assert role != "op"
        assert count == 1 or not re.fullmatch(r"(ARG|op)\d+", role)
        if re.fullmatch(r"op[3-9]", role):
            assert (source, f"op{int(role[2:]) - 1}") in roles
