"""The eight rows of Table 2, told apart on tasks so small that every trajectory can be written down."""

import math
from collections import Counter
from itertools import product
from types import SimpleNamespace

import pytest

from amrbatch.learn.bridge import PythonEpisode
from amrbatch.learn.imitation import Plan, imitate, plan_iteration, policy_shares, training_window
from amrbatch.learn.instances import path_of, unpack_instances
from amrbatch.learn.learner import Learner
from amrbatch.learn.mixture import Mixture
from amrbatch.learn.search import Collector, decode
from amrbatch.learn.settings import Imitation
from tests.learn.teaching import teach

BETA = 0.7  # the expert's share in iteration 2
SEEDS = range(600)
TABLE_2 = {  # policy, roll-in, roll-out, exploration, the sets that train iteration 3
    "exact": ("last", "expert", "none", "all", [1]),
    "searn": ("mixture", "mixture", "steps", "all", [3]),
    "lols": ("last", "learned", "trajectory", "all", [1, 2, 3]),
    "scb-lols": ("last", "learned", "trajectory", "random", [1, 2, 3]),
    "smile": ("mixture", "mixture", "none", "all", [1, 2, 3]),
    "dagger": ("last", "mixture", "none", "all", [1, 2, 3]),
    "vdagger": ("last", "mixture", "steps", "all", [1, 2, 3]),
    "aggrevate": ("last", "learned", "expert", "random", [1, 2, 3]),
}


class Spelling:
    """Write three letters. The expert always writes the gold one, and each word has a loss of its own."""

    letters = "abc"

    def start(self, given):
        return given, ""

    def is_final(self, state):
        return len(state[1]) == 3

    def legal(self, state):
        return list(self.letters)

    def apply(self, state, action):
        return state[0], state[1] + action

    def features(self, state):
        return ["bias", f"input {state[0]}"]

    def expert(self, state, gold):
        return gold

    def loss(self, state, gold):
        return loss_of(state[1])


def loss_of(word):
    """The first letter scales the rest, so that its cost tells how the roll-out went on."""
    first, second, third = map(ord, word)
    return (first - 96) * (1 + 3 * (second - 97) + 9 * (third - 97)) + 0.0


def learn(records, epochs=5):
    learner = Learner("perceptron", 12, 1.0)
    for record in records * epochs:
        teach(learner, record)
    return learner.averaged()


SPELLING = Spelling()


def always(letter, task=SPELLING):
    return learn([Collector(Plan(1.0), None).collect(PythonEpisode(task, 0, letter), 0)])


ALWAYS_B = always("b")


def collect(algorithm, seed, classifiers=ALWAYS_B, task=SPELLING, **keys):
    """Iteration 2, where the expert writes a and the classifier b: the word, and the costs by step."""
    settings = Imitation(**{"algorithm": algorithm, "tau": "infinity", "focused_costing": None, **keys})
    episode = PythonEpisode(task, 0, "a")
    record = Collector(plan_iteration(settings, 2), classifiers).collect(episode, seed)
    costs = {
        instance.step: {episode.name_of(c.action): c.cost for c in instance.choices if not math.isnan(c.cost)}
        for instance in unpack_instances(record)
    }
    return "".join(map(episode.name_of, path_of(record))), costs, record["roll_outs"]


def costs_by_enumeration(before, letters, after):
    losses = {letter: loss_of(before + letter + after) for letter in letters}
    return {letter: loss - min(losses.values()) for letter, loss in losses.items()}


def chances(actor, length):
    """Of each run of letters."""
    if actor in ("expert", "learned", "trajectory"):
        share = {"expert": 1, "learned": 0, "trajectory": BETA}[actor]
        return {word: p for word, p in (("a" * length, share), ("b" * length, 1 - share)) if p}
    words = map("".join, product("ab", repeat=length))
    return {word: BETA ** word.count("a") * (1 - BETA) ** word.count("b") for word in words}


def shares(items):
    counts = Counter(items)
    return {item: count / counts.total() for item, count in counts.items()}


@pytest.mark.parametrize("algorithm", TABLE_2)
def test_who_acts_in_the_roll_in(algorithm):
    words = [collect(algorithm, seed)[0] for seed in SEEDS]
    assert shares(words) == pytest.approx(chances(TABLE_2[algorithm][1], 3), abs=0.06)


@pytest.mark.parametrize("algorithm", TABLE_2)
def test_who_acts_in_the_roll_out(algorithm):
    actor = TABLE_2[algorithm][2]
    firsts = [costs[0] for seed in range(1500) if 0 in (costs := collect(algorithm, seed)[1])]
    if actor == "none":
        assert firsts == [{"a": 0, "b": 1, "c": 1}] * 1500
        return
    endings = []
    for costs in firsts:
        (ending,) = [end for end in chances("steps", 2) if costs == costs_by_enumeration("", costs, end)]
        endings.append(ending)
    assert shares(endings) == pytest.approx(chances(actor, 2), abs=0.06)


@pytest.mark.parametrize("algorithm", TABLE_2)
def test_what_is_explored(algorithm):
    explored = [
        tuple((step, "".join(costs)) for step, costs in collect(algorithm, seed)[1].items()) for seed in SEEDS
    ]
    if TABLE_2[algorithm][3] == "all":
        assert set(explored) == {((0, "abc"), (1, "abc"), (2, "abc"))}
    else:  # the roll-in's b, against one other letter at one step
        even = {((step, pair),): 1 / 6 for step in range(3) for pair in ("ab", "bc")}
        assert shares(explored) == pytest.approx(even, abs=0.05)


@pytest.mark.parametrize("algorithm", TABLE_2)
def test_what_is_trained_on_and_which_classifiers_act(algorithm):
    policy, *_, sets = TABLE_2[algorithm]
    settings = Imitation(algorithm=algorithm)
    assert list(training_window(settings, 3)) == sets
    assert list(policy_shares(settings, 3)) == ([1, 2, 3] if policy == "mixture" else [3])


def test_a_random_deviation_is_costed_in_the_roll_ins_state_by_two_roll_outs():
    for seed in range(30):
        word, by_step, roll_outs = collect("aggrevate", seed)
        ((step, costs),) = by_step.items()
        assert costs == costs_by_enumeration(word[:step], costs, "a" * (2 - step))
        assert roll_outs == 2


def test_a_job_can_mix_its_own_row():
    word, costs, _ = collect("dagger", 0, roll_in="expert", roll_out="learned")
    assert word == "aaa"
    assert costs == {step: costs_by_enumeration("a" * step, "abc", "b" * (2 - step)) for step in range(3)}


def test_a_mixture_draws_each_classifier_by_its_share_in_training_and_in_prediction():
    wanted = {"a": 0.2, "b": 0.5, "c": 0.3}
    mixture = Mixture([always(letter) for letter in wanted], list(wanted.values()))
    words = [collect("smile", seed, mixture, roll_in="learned")[0] for seed in SEEDS]
    assert shares("".join(words)) == pytest.approx(wanted, abs=0.04)
    assert len(set(words)) > 20  # a draw for each step, not for each word
    predicted = [decode(PythonEpisode(Spelling(), given), mixture)[1][0] for given in range(1, 1500)]
    assert shares(predicted) == pytest.approx(wanted, abs=0.04)


def test_many_samples_give_the_expected_cost():
    expected = sum(p * (loss_of("b" + end) - loss_of("a" + end)) for end, p in chances("steps", 2).items())
    _, costs, roll_outs = collect("vdagger", 0, samples=2000)
    assert costs[0]["b"] == pytest.approx(expected, abs=0.3)
    assert roll_outs == 3 * 3 * 2000


def test_full_exploration_has_no_limit_and_targeted_exploration_has():
    wide = Spelling()
    wide.letters = "abcdefghijklmno"
    keys = {"classifiers": always("b", wide), "task": wide, "unexplored": "omit"}
    explored = {tau: "".join(collect("lols", 0, tau=tau, **keys)[1][0]) for tau in (0, 1e9, "infinity")}
    assert explored[0] == "ab"
    assert len(explored[1e9]) == 10
    assert explored["infinity"] == wide.letters


class PoorlyTaught(Spelling):
    """The expert writes ccc, which is the worst word."""

    def features(self, state):
        return [f"at {len(state[1])}"]


class InMemory:
    def collect(self, iteration, plan, policy):
        collector = Collector(plan, policy and policy.weights)
        return [
            collector.collect(PythonEpisode(PoorlyTaught(), 0, "c"), iteration * 100 + n) for n in range(20)
        ]

    def train(self, iteration, instances):
        weights = learn([record for records in instances for record in records])
        _, word = decode(PythonEpisode(PoorlyTaught(), 0), weights)
        return SimpleNamespace(weights=weights, word=word, score=-loss_of(word))


@pytest.mark.parametrize("algorithm", TABLE_2)
def test_only_roll_outs_learn_to_beat_a_poor_expert(algorithm):
    best = min(map("".join, product("abc", repeat=3)), key=loss_of)
    learned = imitate(Imitation(algorithm=algorithm, iterations=3, tau="infinity"), InMemory())
    assert learned.word == ("ccc" if TABLE_2[algorithm][2] == "none" else best)
