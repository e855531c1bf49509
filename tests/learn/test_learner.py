"""Each learner against the formulas of its paper, in a few lines of NumPy."""

import numpy as np
import pytest

from amrbatch.learn.learner import Learner
from amrbatch.learn.packing import pack_weights, unpack_weights
from amrbatch.learn.records import Batch
from amrbatch.learn.weights import table_size
from tests.learn.teaching import teach

BITS = 8  # so small that features collide
SIZE = table_size(BITS)


def random_instances(seed, count=60):
    random = np.random.default_rng(seed)
    instances = []
    for _ in range(count):
        n_actions = int(random.integers(2, 7))
        slots = np.arange(n_actions) if random.random() < 0.5 else random.integers(0, 40, n_actions)
        costs = random.choice([0, 0.2, 1, 4], n_actions)
        costs -= costs.min()
        own = [random.integers(0, 2**32, random.integers(0, 3)) for _ in range(n_actions)]
        instances.append((random.integers(0, 2**32, random.integers(1, 9)), slots, own, costs))
    return instances


def as_record(instances):
    def packed(rows, dtype):
        return np.array([value for row in rows for value in row], dtype).tobytes()

    return {
        "heads": packed([(0, len(slots), len(shared), 0) for shared, slots, _, _ in instances], "<u4"),
        "actions": packed([slots for _, slots, _, _ in instances], "<u4"),
        "costs": packed([costs for *_, costs in instances], "<f4"),
        "own_counts": packed([map(len, own) for _, _, own, _ in instances], "<u2"),
        "features": packed([part for shared, _, own, _ in instances for part in (shared, *own)], "<u4"),
    }


def vectors(instance):
    shared, slots, own, _ = instance
    places = [[*(shared % 2**BITS + slot), *(mine % 2**BITS)] for slot, mine in zip(slots, own, strict=True)]
    return np.array([np.bincount(row, minlength=SIZE) for row in places], float)


def naive(rule, c, instances, epochs, alpha=0, margin=0):
    w, variances, total, steps = np.zeros(SIZE), np.ones(SIZE), np.zeros(SIZE), 0
    mistakes = [0] * len(instances)
    for _ in range(epochs):
        for index, instance in enumerate(instances):
            if alpha and mistakes[index] >= alpha:
                continue
            x, costs = vectors(instance), instance[3]
            scores = (x @ w).round(6)
            g = np.argmax(np.where(costs == 0, scores, -np.inf))
            mistakes[index] += int(costs[np.argmax(scores)] > 0)
            p = np.argmax(scores + margin * np.sqrt(costs))
            if costs[p] > 0:
                loss, d = scores[p] - scores[g] + np.sqrt(costs[p]), x[g] - x[p]
                if rule == "perceptron":
                    w += d
                elif rule == "pa":
                    w += d * loss / (d @ d + 1 / (2 * c))
                else:
                    b = 1 / (d @ (variances * d) + c)
                    w += loss * b * variances * d
                    variances -= b * (variances * d) ** 2
            total += w
            steps += 1
    return total / steps, mistakes


@pytest.mark.parametrize(("rule", "c"), [("perceptron", 1), ("pa", 0.1), ("arow", 10), ("arow", 1000)])
@pytest.mark.parametrize(("alpha", "margin"), [(0, 0), (1, 0), (2, 0), (0, 0.7)])
def test_averaged_weights_and_counters_are_those_of_the_formulas(rule, c, alpha, margin):
    instances = random_instances(seed=3)
    learner, counters = Learner(rule, BITS, c, margin), bytearray(len(instances))
    for _ in range(3):
        teach(learner, as_record(instances), counters, alpha)
    weights, mistakes = naive(rule, c, instances, 3, alpha, margin)
    assert np.count_nonzero(weights) > 100
    np.testing.assert_allclose(learner.averaged().table, weights, atol=1e-5)
    assert list(counters) == mistakes


def test_an_instance_leaves_training_after_alpha_mistakes():
    same_features = np.array([7]), np.arange(2), [np.array([], int)] * 2
    contradiction = as_record([(*same_features, np.array([1.0, 0])), (*same_features, np.array([0, 2.0]))])
    learner, counters = Learner("pa", BITS, 100), bytearray(2)
    assert [teach(learner, contradiction, counters, 2) for _ in range(3)] == [(2, 2), (2, 2), (0, 0)]


@pytest.mark.parametrize("rule", ["perceptron", "pa", "arow"])
def test_a_restored_learner_goes_on_exactly_as_the_first(rule):
    first, second = as_record(random_instances(1)), as_record(random_instances(2))
    learner, restored = Learner(rule, BITS, 10), Learner(rule, BITS, 10)
    teach(learner, first)
    restored.restore(learner.pack())
    for each in (learner, restored):
        teach(each, second)
    assert restored.pack() == learner.pack()
    assert np.array_equal(unpack_weights(pack_weights(restored.averaged())).table, learner.averaged().table)


@pytest.mark.parametrize("field", ["heads", "actions", "costs", "own_counts", "features"])
def test_a_record_whose_arrays_do_not_fit_is_refused(field):
    record = as_record(random_instances(1))
    record[field] = record[field][:-4]
    with pytest.raises(ValueError, match="bytes where"):
        teach(Learner("arow", BITS, 10), record)


def test_a_batch_teaches_what_its_records_do_one_by_one():
    records = [as_record(random_instances(seed)) for seed in range(3)]
    apart, together, batch = Learner("arow", BITS, 10), Learner("arow", BITS, 10), Batch()
    counters = {learner: [bytearray(60) for _ in records] for learner in (apart, together)}
    totals = [teach(apart, *pair, 1) for pair in zip(records, counters[apart], strict=True)]
    for pair in zip(records, counters[together], strict=True):
        batch.add(*pair)
    assert together.learn_batch(batch, 1) == tuple(map(sum, zip(*totals, strict=True)))
    assert counters[together] == counters[apart]
    assert together.pack() == apart.pack()


def test_a_checkpoint_keeps_starting_weights_that_no_update_has_moved():
    teacher, learner, restored = (Learner("arow", BITS, 10) for _ in range(3))
    teach(teacher, as_record(random_instances(1)))
    learner.start_from(teacher.averaged())
    restored.restore(learner.pack())
    assert np.array_equal(restored.averaged().table, teacher.averaged().table)
