import random

import numpy as np
import pytest

from amrbatch.learn.mixing import Mixer
from amrbatch.learn.online import Online
from amrbatch.learn.settings import OnlineSettings
from amrbatch.learn.weights import Weights, table_size

BITS = 8


def zeros():
    return Weights(np.zeros(table_size(BITS), np.float32))


def step(learner, vector, loss=1):
    learner.add_vector(vector)
    learner.update(loss)
    return list(learner.weights.table[:3])


class Steps:
    """A task whose examples are the vectors to move along."""

    def learn(self, example, learner):
        step(learner, example)
        return bool(example)


def mixer_after(rounds, rule="perceptron", packed=None):
    mixer = Mixer(OnlineSettings(rule=rule, c=1, hash_bits=BITS), packed)
    for shards in rounds:
        work = mixer.work(Steps())
        mixer.mix([work(index, examples) for index, examples in enumerate(shards)])
    return mixer


def current(mixer):
    """The weights that the next round starts from, by their effect on the average."""
    steps, before = mixer.pack()["steps"], mixer.averaged().table
    mixer.mix([mixer.work(Steps())(0, [{}] * steps)])
    return 2 * mixer.averaged().table - before


def random_vectors(count):
    rng = random.Random(5)
    return [
        {place: rng.randint(-3, 3) for place in rng.sample(range(6), rng.randint(0, 3))} for _ in range(count)
    ]


@pytest.mark.parametrize(("c", "weights"), [(10, [0.6, -0.8, 0]), (0.01, [0.03, -0.04, 0])])
def test_mira_takes_the_shortest_step_that_makes_up_the_loss_but_no_more_than_c(c, weights):
    assert step(Online("mira", c, zeros(), None), {0: 3, 1: -4}, loss=5) == pytest.approx(weights)


def test_mira_measures_the_vector_after_its_features_have_cancelled():
    learner = Online("mira", 10, zeros(), None)
    learner.add_vector({0: 1, 1: 1})
    assert step(learner, {0: 1, 1: -1}, loss=2) == [1, 0, 0]
    learner.add_vector({2: 1})
    assert step(learner, {2: -1}) == [1, 0, 0]


def test_the_perceptron_adds_each_vector_once_and_leaves_its_start_alone():
    start = zeros()
    learner = Online("perceptron", 0.01, start, None)
    step(learner, {0: 2, 1: 1})
    assert step(learner, {1: -3}) == [2, -2, 0]
    assert not start.table.any()


def test_adagrad_shortens_the_steps_of_each_weight_by_its_own_past():
    squares = zeros()
    squares.table[1] = 11
    learner = Online("adagrad", 0.5, zeros(), squares)
    step(learner, {0: 2, 1: 2})
    assert step(learner, {0: 2}) == pytest.approx([1 / 5**0.5 + 1 / 3, 1 / 4, 0])


def test_sizes_are_checked_before_the_compiled_code_uses_them():
    with pytest.raises(ValueError, match="table of squares"):
        Online("adagrad", 1, zeros(), None)
    with pytest.raises(IndexError):
        Online("mira", 1, zeros(), None).add_vector({table_size(BITS): 1})


@pytest.mark.parametrize("size", [1, 7, 30])
def test_one_shard_gives_the_mean_of_the_weights_after_each_example_whatever_the_rounds(size):
    vectors = random_vectors(30)
    history = np.cumsum([[vector.get(place, 0) for place in range(6)] for vector in vectors], axis=0)
    mixer = mixer_after([vectors[start : start + size]] for start in range(0, 30, size))
    assert mixer.averaged().table[:6] == pytest.approx(history.mean(axis=0), abs=1e-5)


def test_a_weight_that_moves_and_comes_back_still_counts_in_the_mean():
    assert mixer_after([[[{0: 4}, {0: -4}]]]).averaged().table[0] == 2


def test_a_weight_moves_by_the_mean_of_the_shards_that_changed_it():
    mixer = mixer_after([[[{0: 2, 1: 6}], [{0: 4}], [{2: -1}]]])
    assert list(current(mixer)[:3]) == [3, 6, -1]


def test_adagrad_remembers_the_squares_of_every_shard():
    mixer = mixer_after([[[{0: 2}], [{0: 2}]], [[{0: 4}]]], "adagrad")
    assert current(mixer)[0] == pytest.approx(2 / 5**0.5 + 4 / 25**0.5)


def test_a_shard_counts_its_examples_and_mistakes():
    assert mixer_after([]).work(Steps())(0, [{0: 1}, {}, {1: 1}])[:2] == (3, 2)


@pytest.mark.parametrize("rule", ["perceptron", "mira", "adagrad"])
def test_a_packed_mixer_goes_on_to_the_same_bytes(rule):
    vectors = random_vectors(40)
    rounds = [[vectors[:10], vectors[10:20]], [vectors[20:30], vectors[30:]]]
    resumed = mixer_after(rounds[1:], rule, mixer_after(rounds[:1], rule).pack())
    assert resumed.averaged().table.tobytes() == mixer_after(rounds, rule).averaged().table.tobytes()
