import numpy as np
import pytest

from amrbatch.learn.online import Online
from tests.amr.joint.toys import Toy, weights_between

LENGTH = 7


def gold_of(toy, seed):
    """A graph that the actions can build."""
    return toy.search(weights_between(-1, 1.5, 1000 + seed), 64).result()


def as_sets(graph):
    return graph[0], set(graph[1])


def prefixes(toy, path, arcs):
    """Each with its number of words. The whole graph, with its top, comes last and has None."""
    for length in range(1, len(path) + 1):
        ports = {port for candidate in path[:length] for port in toy.ports_of(candidate)}
        yield toy.candidates[path[length - 1]].end, (path[:length], [a for a in arcs if set(a[:2]) <= ports])
    yield None, (path, arcs)


def expected_violation(toy, search, gold, score, is_early):
    violations = []
    for end, prefix in prefixes(toy, *gold):
        beam = search.beam(end) if end else [search.result()]
        rivals = beam if is_early else beam[:1]
        if as_sets(prefix) not in map(as_sets, rivals) and score(*beam[0]) >= score(*prefix):
            violations.append((prefix, beam[0]))
    if is_early or not violations:
        return next(iter(violations), None)
    return max(violations, key=lambda pair: score(*pair[1]) - score(*pair[0]))


@pytest.mark.parametrize("beam", [1, 4])
@pytest.mark.parametrize("is_early", [False, True], ids=["max-violation", "early"])
def test_every_update_is_a_true_violation_at_the_right_word(is_early, beam):
    lengths = set()
    for seed in range(15):
        toy = Toy.at_random(seed, LENGTH)
        gold, learner = gold_of(toy, seed), Online("perceptron", 1, weights_between(-1, 1, seed), None)
        for _ in range(5):
            search, score = toy.search(learner.weights, beam), toy.scorer(learner.weights)
            found = search.violation(*gold, is_early)
            expected = expected_violation(toy, search, gold, score, is_early)
            before = np.array(learner.weights.table, np.float64)
            if expected is None:
                assert found is None
                assert not search.learn(*gold, is_early, learner)
                assert np.array_equal(learner.weights.table, before)
                break
            wanted, predicted = found
            lead = score(*predicted) - score(*wanted)
            assert lead == pytest.approx(score(*expected[1]) - score(*expected[0]), abs=1e-4)
            assert not is_early or as_sets(wanted) == as_sets(expected[0])
            assert as_sets(wanted) in [as_sets(prefix) for _, prefix in prefixes(toy, *gold)]
            assert toy.candidates[wanted[0][-1]].end == toy.candidates[predicted[0][-1]].end

            assert search.learn(*gold, is_early, learner)
            step = learner.weights.table - before
            assert step.any()
            assert before @ step == pytest.approx(-lead, abs=1e-3)
            lengths.add(toy.candidates[wanted[0][-1]].end)
    assert LENGTH in lengths
    assert min(lengths) < LENGTH - 1


@pytest.mark.parametrize("is_early", [False, True], ids=["max-violation", "early"])
def test_the_updates_end_with_the_gold_graph(is_early):
    for seed in range(15):
        toy = Toy.at_random(seed, LENGTH)
        gold, learner = gold_of(toy, seed), Online("perceptron", 1, weights_between(0, 0), None)
        assert not all(toy.search(learner.weights, 2).learn(*gold, is_early, learner) for _ in range(200))
        assert as_sets(toy.search(learner.weights, 2).result()) == as_sets(gold)
