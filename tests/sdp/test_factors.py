"""Each factor against a list of all its configurations, with a general solver for the quadratic problem."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy.optimize import minimize

from amrbatch.sdp.factors import AtMostOne, Automaton, Frame, Pair


def pair(rng):
    score = rng.normal()
    return Pair(score), {bits: score * all(bits) for bits in product((0, 1), repeat=2)}


def at_most_one(rng):
    size = int(rng.integers(1, 6))
    return AtMostOne(size), {bits: 0.0 for bits in product((0, 1), repeat=size) if sum(bits) <= 1}


def automaton(rng):
    size = int(rng.integers(1, 5))
    steps = rng.normal(size=(size + 1, size + 1))
    scores = {}
    for bits in product((0, 1), repeat=size):
        path = [-1, *np.flatnonzero(bits), size]
        scores[bits] = sum(steps[before + 1, after] for before, after in pairwise(path))
    return Automaton(steps), scores


def frame(rng):
    """An arc is off, or has its free label, or one of those that have variables."""
    watched = rng.integers(0, 3, size=rng.integers(1, 3)).tolist()
    predicate, free = rng.normal(), rng.normal(size=len(watched)).tolist()
    scores = {}
    for choices in product(*(["off", "free", *range(count)] for count in watched)):
        arcs = [int(choice != "off") for choice in choices]
        labels = [int(choices[arc] == label) for arc, count in enumerate(watched) for label in range(count)]
        own = predicate + sum(score for score, choice in zip(free, choices, strict=True) if choice == "free")
        scores[*arcs, *labels] = own if any(arcs) else max(own, 0)
    return Frame(predicate, free, watched), scores


FACTORS = pytest.mark.parametrize("make", [pair, at_most_one, automaton, frame])


@FACTORS
def test_the_best_configuration_is_that_of_enumeration(make):
    rng = np.random.default_rng(1)
    for _ in range(200):
        factor, scores = make(rng)
        given = rng.normal(size=factor.size)
        best = max(scores, key=lambda bits: scores[bits] + given @ bits)
        assert factor.best(given) == (best, pytest.approx(scores[best]))


def nearest_mixture(scores, target, eta):
    corners, own = np.array(list(scores), float), np.array(list(scores.values()))
    solved = minimize(
        lambda shares: eta / 2 * np.sum((shares @ corners - target) ** 2) - shares @ own,
        np.full(len(own), 1 / len(own)),
        jac=lambda shares: eta * corners @ (shares @ corners - target) - own,
        bounds=[(0, 1)] * len(own),
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        tol=1e-13,
    )
    return solved.x @ corners


@FACTORS
def test_the_projection_solves_the_quadratic_problem_also_from_a_warm_start(make):
    rng = np.random.default_rng(2)
    for _ in range(25):
        factor, scores = make(rng)
        for eta in (0.5, 4.0):
            target = rng.normal(0.5, 0.6, size=factor.size)
            assert factor.nearest(target, eta) == pytest.approx(
                nearest_mixture(scores, target, eta), abs=1e-4
            )
