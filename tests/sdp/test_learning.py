"""The pruner and the max-loss update, with so few features that their weights can be worked out here."""

import math
from itertools import permutations

import numpy as np
import pytest

from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights, table_size
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.sdp.graphs import without_tree
from amrbatch.sdp.nodes import Nodes, label_set
from amrbatch.sdp.pruning import learn_to_prune, prune
from amrbatch.sdp.relations import Design, RelationParser
from amrbatch.sdp.structures import TOP, Profile, Structure

PAIR = ["p.word+a.word"]  # one weight for each arc
COSTS = 0.4, 0.6


def nodes_of(count, incoming=(1, 2)):
    tokens = without_tree([(f"w{chr(97 + word)}", "w", "NN") for word in range(count)]).tokens
    profile = Profile(label_set([1, 2]), label_set(incoming))
    return Nodes(Context(tokens), [(word, word, profile) for word in range(count)])


def learner_of(rule, c):
    return Online(rule, c, Weights(np.zeros(table_size(16), np.float32)), None)


def moves(learner):
    return sorted(learner.weights.table[learner.weights.table != 0])


def test_an_untrained_pruner_keeps_every_arc_that_has_a_label():
    weights, arcs = learner_of("perceptron", 1).weights, list(permutations((1, 2, 3), 2))
    assert prune(nodes_of(3), Features(PAIR), weights, 1e-4) == arcs
    assert prune(nodes_of(3, [TOP]), Features(PAIR), weights, 1e-4) == [(0, 1), (0, 2), (0, 3)]


def test_the_pruner_steps_down_the_log_loss():
    learner, mistakes = learner_of("perceptron", 1), []
    for _ in range(2):
        mistakes.append(learn_to_prune(nodes_of(2), Features(PAIR), [(1, 2, 1)], learner))
    weight = 0.5 + 1 / (1 + math.exp(0.5))
    assert moves(learner) == pytest.approx([-weight, weight], abs=1e-5)
    assert mistakes == [False, False]  # a posterior of a half is on neither side
    assert learn_to_prune(nodes_of(2), Features(PAIR), [(2, 1, 1)], learner)


@pytest.mark.parametrize(("threshold", "kept"), [(0.37, [(1, 2), (2, 1)]), (0.38, [(1, 2)]), (0.63, [])])
def test_an_arc_is_kept_if_its_posterior_reaches_the_threshold(threshold, kept):
    learner = learner_of("perceptron", 1)
    learn_to_prune(nodes_of(2), Features(PAIR), [(1, 2, 1)], learner)  # posteriors 0.6225 and 0.3775
    assert prune(nodes_of(2), Features(PAIR), learner.weights, threshold) == kept


def test_a_node_keeps_its_best_arc_if_it_must_have_one():
    learner = learner_of("perceptron", 1)
    learn_to_prune(nodes_of(3), Features(PAIR), [(2, 1, 1), (3, 2, 1)], learner)
    assert prune(nodes_of(3), Features(PAIR), learner.weights, 0.99, 1) == [(2, 1), (3, 2)]


def test_no_node_keeps_more_than_twenty_arcs_each_way():
    kept = np.array(prune(nodes_of(25), Features(PAIR), learner_of("perceptron", 1).weights, 1e-4))
    assert [np.bincount(ends).max() for ends in kept.T] == [20, 20]


@pytest.fixture
def parser():
    return RelationParser(Design({"arc": PAIR}, ["arcs", "labels"], [], 0, False))


def test_max_loss_mira_puts_gold_ahead_of_the_costliest_graph_by_its_cost(parser):
    # At zero weights that graph gives both arcs a wrong label: it costs 2 * 0.4 + 0.6. It differs from gold
    # in three labelled arcs and one bare arc, so the step is 1.4 / 4.
    learner = learner_of("mira", 100)
    assert parser.learn(nodes_of(2), [(1, 2), (2, 1)], Structure([(1, 2, 1)]), COSTS, learner)
    assert moves(learner) == pytest.approx([-0.35, -0.35, -0.35, 0.35])
    assert parser.decode(nodes_of(2), [(1, 2)], learner.weights).structure.arcs == [(1, 2, 1)]


def test_c_caps_the_step(parser):
    learner = learner_of("mira", 0.01)
    parser.learn(nodes_of(2), [(1, 2), (2, 1)], Structure([(1, 2, 1)]), COSTS, learner)
    assert moves(learner) == pytest.approx([-0.01, -0.01, -0.01, 0.01])


def test_a_right_graph_is_learned_from_until_it_has_its_margin(parser):
    learner, lesson = learner_of("mira", 0.125), (nodes_of(2), [(1, 2)], Structure([(1, 2, 1)]), (0.25, 0.25))
    # The wrong label costs 0.5, and each step gains 0.25 on it.
    assert [parser.learn(*lesson, learner) for _ in range(3)] == [True, True, False]
    assert moves(learner) == [-0.25, 0.25]
