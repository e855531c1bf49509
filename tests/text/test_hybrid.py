from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from amrbatch.learn.search import follow_expert
from amrbatch.text.learned.hybrid import ArcHybrid, Tree
from amrbatch.text.learned.parsing import ATOMS, ParserTemplates, Parsing
from amrbatch.text.learned.words import Words

SHIFT, LEFT = 0, 1


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = heads[word] if word >= 0 else word
        return word < 0

    return list(heads).count(-1) == 1 and all(map(reaches_root, range(len(heads))))


def projective_trees(size):
    for heads in product(range(-1, size), repeat=size):
        arcs = [sorted(arc) for arc in enumerate(heads)]
        if is_tree(heads) and not any(a < c < b < d for a, b in arcs for c, d in arcs):
            yield list(heads)


def labels_for(heads, n_labels):
    return [-1 if head < 0 else word % n_labels for word, head in enumerate(heads)]


def episode_for(heads, n_labels):
    return ArcHybrid(Words(["w"] * len(heads)), bytes(n_labels), Tree(heads, labels_for(heads, n_labels)))


def least_loss(episode, gold, path=()):
    """The best that can be reached, by trying everything. The oracle is checked in each state on the way."""
    state = State(episode)
    for action in path:
        state.apply(action)
    if state.is_final():
        return sum(
            ours != theirs for ours, theirs in zip(zip(*state.result(), strict=True), gold, strict=True)
        )
    losses = [least_loss(episode, gold, (*path, action)) for action in state.legal()]
    assert [int(cost) for cost in state.expert_costs()] == [loss - min(losses) for loss in losses]
    assert losses[state.legal().index(state.expert())] == min(losses)
    return min(losses)


@pytest.mark.parametrize(("size", "n_labels"), [(1, 1), (2, 2), (3, 2), (4, 1)])
def test_the_oracle_gives_the_true_regret_of_each_action_in_each_state(size, n_labels):
    for heads in projective_trees(size):
        gold = list(zip(heads, labels_for(heads, n_labels), strict=True))
        assert least_loss(episode_for(heads, n_labels), gold) == 0


def test_the_expert_rebuilds_every_projective_tree():
    for heads in projective_trees(5):
        assert follow_expert(episode_for(heads, 3)) == (heads, labels_for(heads, 3))


def test_the_expert_makes_a_tree_even_where_gold_arcs_cross():
    assert is_tree(follow_expert(episode_for([2, 3, -1, 2], 1))[0])


@given(st.integers(1, 12), st.randoms(use_true_random=False))
def test_any_sequence_of_legal_actions_gives_one_tree(size, random):
    every_atom = ParserTemplates(ATOMS, ATOMS)
    guide = Tree([random.randrange(-1, size) for _ in range(size)], [0] * size)
    state = State(Parsing(Words(["w"] * size), b"\0\1", None, guide, every_atom, every_atom))
    while not state.is_final():
        assert len(state.features()) == len(ATOMS)
        state.apply(random.choice(state.legal()))
    heads, labels = state.result()
    assert is_tree(heads)
    assert [label < 0 for label in labels] == [head < 0 for head in heads]


def test_a_noun_carries_its_preposition():
    templates = ParserTemplates(["b0.marker+b0.word"], ATOMS)
    state = State(Parsing(Words(["At", "home"]), b"\1", None, None, templates, templates))
    state.apply(SHIFT)
    state.apply(LEFT)
    state.apply(state.legal()[0])
    assert state.features() == [(-1, "b0.marker+b0.word", (hash_text("at"), hash_text("home")))]


def test_trees_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match="head in its sentence"):
        Tree([5], [0])
    with pytest.raises(ValueError, match="a tree of 1 words"):
        ArcHybrid(Words(["a", "b"]), b"\0", Tree([-1], [-1]))
