"""Decoding against brute force, with the score of a graph worked out here from Figure 2 of the paper."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, pairwise, permutations, product

import pytest

from amrbatch.sdp.connecting import connect
from amrbatch.sdp.context import Context
from amrbatch.sdp.decoding import Decoding
from amrbatch.sdp.graphs import without_tree
from amrbatch.sdp.nodes import Nodes, label_set
from amrbatch.sdp.parts import Parts
from amrbatch.sdp.structures import SECOND_ORDER, TOP, Profile

WORDS, LABELS, UNIQUE = 4, (1, 2), (TOP, 1)
ALL_ARCS = sorted([*permutations(range(1, WORDS + 1), 2), *((0, word) for word in range(1, WORDS + 1))])


def parts_of(arcs, groups, score, leaf=None):
    tokens = without_tree([("w", "w", "NN")] * WORDS).tokens
    profile = Profile(label_set(LABELS), label_set([TOP, *LABELS]), (), (11, 12))
    profiles = [Profile(b"", label_set(LABELS)) if word + 1 == leaf else profile for word in range(WORDS)]
    parts = Parts(
        Nodes(Context(tokens), [(word, word, profiles[word]) for word in range(WORDS)]), arcs, groups
    )
    parts.rescore(score)
    return parts


def random_scores(rng):
    return cache(lambda name: round(rng.gauss(0, 0.5 if name[0] in SECOND_ORDER else 1) * 4096) / 4096)


def second_order(chosen, candidates):
    for first, second in combinations(chosen, 2):
        if first[0] == second[0] != 0:
            yield "siblings", first, second
        if first[1] == second[1]:
            yield "co-parents", first, second
    yield from (("grandparents", *two) for two in permutations(chosen, 2) if two[0][1] == two[1][0])
    for node, side, end in product(range(1, WORDS + 1), (-1, 1), (0, 1)):
        chain = [arc for arc in candidates if arc[end] == node and side * (arc[1 - end] - node) > 0][::side]
        if chain:
            for step in pairwise([None, *(arc for arc in chain if arc in chosen), None]):
                yield ("consecutive-siblings", "consecutive-co-parents")[end], *step


def score_of(labelled, candidates, groups, score):
    chosen = sorted(labelled)
    total = sum(score(("arc", arc)) + score(("label", arc, label)) for arc, label in labelled.items())
    total += sum(score(part) for part in second_order(chosen, candidates) if part[0] in groups)
    for node in range(1, WORDS + 1):
        sense = max(score(("sense", node, place)) for place in range(2))
        total += sense if any(arc[0] == node for arc in chosen) else max(sense, 0)
    return total


def is_allowed(labelled):
    roles = Counter((arc[0], label) for arc, label in labelled.items() if label in UNIQUE)
    return max(roles.values(), default=0) <= 1


def best_score(candidates, groups, score):
    graphs = (
        {arc: label for arc, label in zip(candidates, labels, strict=True) if label is not None}
        for labels in product(*([None, *(LABELS if arc[0] else [TOP])] for arc in candidates))
    )
    return max(score_of(graph, candidates, groups, score) for graph in graphs if is_allowed(graph))


@pytest.mark.parametrize("groups", [(), *([group] for group in SECOND_ORDER), SECOND_ORDER], ids=str)
def test_an_integral_solution_is_the_best_graph_and_the_bound_is_never_below_it(groups):
    rng = random.Random(len(str(groups)))
    integral = 0
    for _ in range(30):
        candidates, score = sorted(rng.sample(ALL_ARCS, 6)), random_scores(rng)
        decoded = Decoding(parts_of(candidates, groups, score), label_set(UNIQUE), 1000).result()
        labelled = {(predicate, argument): label for predicate, argument, label in decoded.structure.arcs}
        best = best_score(candidates, groups, score)
        assert is_allowed(labelled)
        assert decoded.score == pytest.approx(score_of(labelled, candidates, groups, score))
        assert decoded.bound >= best - 1e-6
        if decoded.is_integral:
            integral += 1
            assert decoded.score == pytest.approx(best, abs=1e-3)
    assert integral >= 20


def test_a_fractional_solution_is_rounded_to_a_graph_below_the_bound():
    """Any two of three arcs repel each other, so the relaxation takes half of each."""
    scores = {"arc": 1.0, "siblings": -4.0}
    parts = parts_of([(1, 2), (1, 3), (1, 4)], ["siblings"], lambda name: scores.get(name[0], 0.0))
    decoded = Decoding(parts, label_set([]), 1000).result()
    assert not decoded.is_integral
    assert decoded.bound == pytest.approx(1.5, abs=0.01)
    assert decoded.score <= 1


def test_connecting_gives_one_top_one_component_and_one_parent_for_a_leaf():
    rng = random.Random(3)
    for _ in range(100):
        decoding = Decoding(parts_of(ALL_ARCS, SECOND_ORDER, random_scores(rng), leaf=2), label_set(UNIQUE))
        connect(decoding)
        arcs = decoding.result().structure.arcs
        reached = {argument for predicate, argument, _ in arcs if predicate == 0}
        assert len(reached) == 1
        for _ in range(WORDS):
            reached |= {node for arc in arcs if reached & {*arc[:2]} for node in arc[:2]} - {0}
        assert len(reached) == WORDS
        assert [argument for _, argument, _ in arcs].count(2) == 1
        assert is_allowed({arc[:2]: arc[2] for arc in arcs})
