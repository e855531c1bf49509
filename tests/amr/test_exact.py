import random

from amrbatch.amr import exact
from amrbatch.amr.exact import ExactMatcher, solve
from amrbatch.amr.smatch import score_triples
from amrbatch.amr.triples import triples
from tests.amr.test_smatch import by_brute_force, random_graph


def hard_pair(seed, size):
    rng = random.Random(seed)
    return [triples(random_graph(rng, size, "ab", extra_edges=size // 2)) for _ in range(2)]


def test_the_program_finds_what_trying_every_pairing_finds():
    rng = random.Random(1)
    for _ in range(60):
        system, gold = (random_graph(rng, rng.randint(1, 6), extra_edges=4) for _ in range(2))
        assert solve(triples(system), triples(gold), 60) == (by_brute_force(system, gold), True)


def test_it_finds_matches_that_climbing_has_missed(monkeypatch):
    monkeypatch.setattr(exact, "score_triples", lambda *sides: score_triples(*sides)._replace(matches=0))
    system, gold = (random_graph(random.Random(seed), 6) for seed in (1, 2))
    match = ExactMatcher()
    assert (match(triples(system), triples(gold)).matches, match.unproven) == (
        by_brute_force(system, gold),
        0,
    )


def test_out_of_time_it_keeps_the_climbed_score_and_counts_the_pair():
    pair, match = hard_pair(1, 40), ExactMatcher(seconds=0)
    assert (match(*pair), match.unproven) == (score_triples(*pair), 1)


def test_a_program_that_is_too_large_is_not_built(monkeypatch):
    monkeypatch.setattr(exact, "MAX_TRIPLE_PAIRS", 100)
    monkeypatch.delattr(exact, "solve")
    pair, match = hard_pair(1, 20), ExactMatcher()
    assert (match(*pair), match.unproven) == (score_triples(*pair), 1)
