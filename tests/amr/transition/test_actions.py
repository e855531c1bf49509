import penman
import pytest
import smatch
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.amr.examples import Example
from amrbatch.amr.labels import plain
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.demonstration import aligned
from amrbatch.amr.transition.lexicon import open_lexicon
from amrbatch.amr.transition.output import build_parse
from amrbatch.amr.transition.target import Target
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.amr.word import Word
from amrbatch.learn.episode import State
from tests.sentences import example


class Walk:
    """A parse in which every label of the gold graph is legal everywhere, and actions go by their names."""

    def __init__(self, line, gold, more_labels=()):
        self.example = example(line, gold)
        record = aligned(self.example)
        labels = [*(plain(node.label) for node in self.example.graph.nodes), *more_labels]
        lexicon = open_lexicon(labels, [role for role in record["target"].roles if role])
        self.episode = TransitionTask(lexicon, (), {}).episode(record)
        self.state = State(self.episode)

    def legal(self):
        return {str(self.episode.explain(self.state, action)): action for action in self.state.legal()}

    def do(self, *names):
        for name in names:
            self.state.apply(self.legal()[name])
        return self

    def shape(self):
        """The tree as nested labels, whatever its roles."""
        stands = self.state.result()

        def below(place):
            children = [below(index) for index, stand in enumerate(stands) if stand.parent == place]
            return stands[place].label + (f"({' '.join(children)})" if children else "")

        return below(0)


def test_the_worked_example_of_the_supplements_figure_2():
    """The tree is the figure's, in Stanford dependencies. Where WORD is the lemma, LEMMA stands for both."""
    gold = "(s / strike-01 :ARG0 (a / attack-01 :mod (c / cyber)) :time (d / date-entity :year 2007))"
    walk = Walk(
        "struck|VERB|0|root|struck by|ADP|1|prep attacks|NOUN|2|pobj|attack in|ADP|3|prep 2007|NUM|4|pobj "
        "cyber|ADJ|3|nn",  # last, because the figure takes it after "in 2007"
        gold,
    )
    assert walk.shape() == "struck(by(attack(in(2007) cyber)))"
    walk.do("Insert(date-entity)", "NextNode(LEMMA)", "NextEdge(year)")
    assert walk.shape() == "struck(by(attack(in(date-entity(2007)) cyber)))"
    walk.do("NextNode(WORD)", "ReplaceHead")
    assert walk.shape() == "struck(by(attack(date-entity(2007) cyber)))"
    walk.do("NextNode(WORD)", "NextNode(LEMMA)", "Reattach(struck)", "NextEdge(mod)")
    assert walk.shape() == "struck(by(attack(cyber)) date-entity(2007))"
    walk.do("NextNode(VERB)", "ReplaceHead", "NextNode(VERB)")
    walk.do("NextEdge(ARG0)", "NextEdge(time)", "NextNode(strike-01)")
    assert walk.state.is_final()
    assert (
        score_pair(build_parse(walk.state.result(), walk.example.words, {}).graph, from_penman(gold)).f1 == 1
    )
    assert walk.state.loss() == pytest.approx(15 / 5)


CHAIN = "a|X|2|dep b|X|4|dep c|X|4|dep d|X|0|root", "(d / d)"
DONE = "NextNode(LEMMA)"


def test_swap_reverses_an_edge_once():
    walk = Walk(*CHAIN).do(DONE, "Swap")
    assert walk.shape() == "d(a(b) c)"
    walk.do(DONE)
    assert "ReplaceHead" in walk.legal()
    assert "Swap" not in walk.legal()


def test_replace_head_hands_over_the_other_children():
    assert Walk(*CHAIN).do(DONE, "NextEdge(mod)", DONE, DONE, "ReplaceHead").shape() == "b(a c)"


def test_reattach_brings_back_a_popped_node_and_moves_a_node_only_once():
    walk = Walk(*CHAIN).do(DONE, "NextEdge(mod)", DONE, DONE)
    assert [name for name in walk.legal() if "Reattach" in name] == [
        "Reattach(c)"
    ]  # not into its own subtree
    walk.do("Reattach(c)", "NextEdge(mod)", DONE)
    assert walk.shape() == "d(c(b(a)))"
    assert not walk.state.is_final()
    assert [name for name in walk.legal() if "Reattach" in name] == []


def test_reattach_reaches_six_edges():
    line = " ".join(f"w{index}|X|{(index + 1) % 11}|dep" for index in range(1, 11))
    legal = Walk(line, "(x / x)").do(DONE).legal()
    assert [name for name in legal if "Reattach" in name] == [f"Reattach(w{index})" for index in range(3, 9)]


def test_only_a_leaf_is_deleted_and_never_the_last_node():
    assert "DeleteNode" not in Walk(*CHAIN).do(DONE, "NextEdge(mod)").legal()
    walk = Walk(*CHAIN).do("DeleteNode", "DeleteNode", "DeleteNode")
    assert walk.shape() == "d"
    assert "DeleteNode" not in walk.legal()


def test_insert_is_once_for_a_node_and_never_a_concept_within_two_generations():
    walk = Walk(*CHAIN, more_labels=["p", "q", "r"]).do("Insert(p)")
    assert "Insert(q)" not in walk.legal()
    walk.do(DONE, "Insert(q)", "NextEdge(mod)", "NextNode(WORD)")
    assert walk.shape() == "d(b(q(p(a))) c)"
    assert {name for name in walk.legal() if "Insert(" in name} == {"Insert(d)", "Insert(r)"}


def test_insert_below_is_legal_on_an_inner_node():
    assert Walk(*CHAIN, more_labels=["-"]).do(DONE, "InsertBelow(-)").shape() == "d(b(a -) c)"


@pytest.mark.parametrize(("n_words", "stop"), [(30, 300), (50, 400)])
def test_a_trajectory_is_stopped_after_300_actions_or_8_for_each_word(n_words, stop):
    line = " ".join(f"w{index}|X|{(index + 1) % (n_words + 1)}|dep" for index in range(1, n_words + 1))
    walk, steps = Walk(line, "(x / x)", more_labels="pqrst"), 0
    order = ["Insert(", "Swap", "Reattach", "InsertBelow", "NextEdge", "NextNode"]
    while not walk.state.is_final():
        legal = walk.legal()
        walk.state.apply(next(legal[name] for kind in order for name in legal if name.startswith(kind)))
        steps += 1
    assert steps == stop + 1
    assert penman.decode(to_penman(build_parse(walk.state.result(), walk.example.words, {}).graph)).top


LABELS = ["name", "and", "-", "imperative", "7", "a b", "want-01"]
ROLES = ["op", "op2", "snt", "ARG0", "ARG0-of", "op-of", "name", "polarity"]
texts = st.sampled_from(["cat", "2.5", "-", '"', "a/b", "(x)", ":y", "~e.1", "#", "\\"]) | st.text(min_size=1)


@st.composite
def random_examples(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 9)))))
    heads = {word: draw(st.sampled_from(order[:place])) if place else -1 for place, word in enumerate(order)}
    words = [
        Word(text, 0, 1, text.lower(), "X", "X", "O", heads[word], "dep", "", "")
        for word, text in enumerate(draw(texts) for _ in order)
    ]
    gold = from_penman('(w / want-01 :ARG0 (a / and :op1 (c / cat) :op2 (n / name :op1 "a b")) :polarity -)')
    word_of = draw(st.permutations([*order, *[-1] * 6]))[:6]
    target = Target([-1, 0, 1, 1, 3, 0], ["", "ARG0", "op", "op", "op", "polarity"], word_of)
    return {**Example("x", "", gold, words).pack(), "target": target}


@given(random_examples(), st.randoms(use_true_random=True))
def test_any_legal_actions_end_in_a_connected_graph_and_the_expert_always_has_a_legal_one(record, random):
    episode = TransitionTask(open_lexicon(LABELS, ROLES), expand(FEATURE_SETS), {}).episode(record)
    for _ in range(5):
        state, steps = State(episode), 0
        while not state.is_final():
            by_kind = {}
            for action in state.legal():
                by_kind.setdefault(episode.explain(state, action).kind, []).append(action)
            assert len(set(state.legal())) == len(state.legal())
            assert state.expert() in state.legal()
            assert state.features()
            state.apply(random.choice(random.choice(list(by_kind.values()))))
            steps += 1
        assert steps <= 301
        assert state.loss() >= steps / 5
        built = build_parse(state.result(), record["words"], {}).graph
        text = to_penman(built)
        graph = penman.decode(text)
        assert len(graph.triples) == len(built.edges) + sum(node.variable is not None for node in built.nodes)
        assert len(built.edges) == len(built.nodes) - 1
        assert all(concept for _, _, concept in graph.instances())
        assert smatch.amr.AMR.parse_AMR_line(" ".join(text.split("\n"))) is not None
