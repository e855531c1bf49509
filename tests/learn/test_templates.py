"""The hashes of features, and their scores, against the same done one at a time in Python."""

import pickle
import random
from functools import reduce

import numpy as np
import pytest

from amrbatch.learn.coded import CodedWeights
from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from amrbatch.learn.imitation import Plan
from amrbatch.learn.instances import path_of, unpack_instances
from amrbatch.learn.search import Collector, decode
from amrbatch.learn.templates import Templates
from amrbatch.learn.weights import table_size
from amrbatch.text.learned.labelling import ATOMS, Labelling
from amrbatch.text.learned.words import Words
from tests.learn.splitmix import scramble
from tests.sentences import RECORDS, task_for

BITS = 12
CODED = CodedWeights(np.random.default_rng(1).integers(-128, 128, table_size(BITS), np.int8), 0.37)
FORMS = "The old wolves wept , and nobody knew why .".split()


def feature(name, values):
    return reduce(lambda left, right: scramble(left << 32 | right) >> 32 or 1, values, hash_text(name))


def labelling(n_templates, options):
    chance = random.Random(n_templates)
    names = ["+".join(chance.sample(list(ATOMS), chance.randint(1, 5))) for _ in range(n_templates)]
    count = len(FORMS)
    return Labelling(Words(FORMS), Templates(names, ATOMS), [options] * count, options[:1] * count)


def check_hashes(episode):
    record = Collector(Plan(1.0), None).collect(episode, 0)
    instances = {instance.step: instance for instance in unpack_instances(record)}
    assert instances
    state = State(episode)
    for step, action in enumerate(path_of(record)):
        if instance := instances.get(step):
            own = [found for choice in instance.choices for found in choice.features]
            assert instance.features + own == [feature(name, values) for _, name, values in state.features()]
        state.apply(action)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 8, 9, 255, 256, 257, 600])
def test_any_number_of_templates_give_their_hashes_in_order(count):
    check_hashes(labelling(count, b"\0\1"))


def test_a_template_with_an_absent_atom_gives_no_feature():
    check_hashes(task_for(RECORDS).episode(RECORDS[0]))


def decode_slowly(episode, table):
    state = State(episode)
    while not state.is_final():
        actions = state.legal()
        scores = np.zeros(len(actions), np.float32)
        for owner, name, values in state.features():
            place = feature(name, values) % 2**BITS
            if owner < 0:
                scores += table[place + np.array(actions) % 2**16]
            else:
                scores[owner] += table[place]
        state.apply(actions[scores.argmax()])
    return state.result()


@pytest.mark.parametrize("weights", [CODED, CODED.decoded()], ids=["coded", "decoded"])
@pytest.mark.parametrize("count", [2, 5, 9, 14, 17, 22, 26, 33, 41, 50, 102, 256])
def test_the_best_action_is_found_wherever_the_slots_lie(weights, count):
    for options in (range(count), random.Random(count).sample(range(256), count)):
        episode = labelling(12, bytes(options))
        assert decode(episode, weights) == decode_slowly(episode, CODED.decoded().table)


def test_coded_weights_score_the_own_features_of_actions():
    episode = task_for(RECORDS).episode(RECORDS[0])
    assert decode(episode, CODED) == decode_slowly(episode, CODED.decoded().table)


def test_a_code_stands_for_its_signed_square_in_steps():
    codes = CODED.codes.astype(np.float32)
    restored = pickle.loads(pickle.dumps(CODED))
    assert np.array_equal(restored.decoded().table, codes * np.abs(codes) * np.float32(0.37))
