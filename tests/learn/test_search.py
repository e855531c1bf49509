"""The compiled collector against Algorithm 2 done step by step in Python, on the AMR task."""

from functools import reduce

import numpy as np
import pytest

from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from amrbatch.learn.imitation import Plan
from amrbatch.learn.learner import Learner
from amrbatch.learn.records import count_instances
from amrbatch.learn.search import Collector, decode, follow_expert
from tests.learn.splitmix import scramble
from tests.learn.teaching import teach
from tests.sentences import RECORDS, task_for

TASK = task_for(RECORDS)
BITS = 16


def instances(record):
    """(step, actions, costs, the expert's action, shared features, each action's own features)"""
    actions, features = np.frombuffer(record["actions"], "<u4"), np.frombuffer(record["features"], "<u4")
    costs, counts = np.frombuffer(record["costs"], "<f4"), np.frombuffer(record["own_counts"], "<u2")
    for step, size, n_shared, expert in np.frombuffer(record["heads"], "<u4").reshape(-1, 4).tolist():
        shared, *own, features = np.split(features, np.cumsum([n_shared, *counts[:size].tolist()]))
        yield step, actions[:size].tolist(), costs[:size], expert, shared, own
        actions, costs, counts = actions[size:], costs[size:], counts[size:]


def path(record):
    return np.frombuffer(record["path"], "<u4").tolist()


def replay(episode, actions):
    state = State(episode)
    for action in actions:
        state.apply(action)
    return state


def trained(epochs, records=RECORDS):
    learner = Learner("arow", BITS, 1000)
    collected = [Collector(Plan(1.0), None).collect(TASK.episode(record), 0) for record in records]
    for record in collected * epochs:
        teach(learner, record)
    return learner.averaged()


WEAK = trained(1, RECORDS[3:])


def targeted(roll_in_share, tau, limit, horizon=0, keeps=False):
    return Plan(roll_in_share, 1.0, horizon=horizon, tau=tau, roll_out_limit=limit, keeps_unexplored=keeps)


def combine(first, second):
    return scramble(first << 32 | second) >> 32 or 1


def scores(state):
    """Of each legal action, by WEAK, from the names and values of the features."""
    legal = state.legal()
    totals = np.zeros(len(legal), np.float32)
    for owner, name, values in state.features():
        place = reduce(combine, values, hash_text(name)) % 2**BITS
        if owner < 0:
            totals += WEAK.table[place + (np.array(legal) & 0xFFFF)]
        else:
            totals[owner] += WEAK.table[place]
    return dict(zip(legal, totals.tolist(), strict=True))


def best_action(state):
    found = scores(state)
    return max(found, key=found.get)


def test_exact_imitation_gives_the_experts_action_cost_0_and_the_others_1():
    episode = TASK.episode(RECORDS[0])
    record = Collector(Plan(1.0), None).collect(episode, 0)
    assert replay(episode, path(record)).result() == follow_expert(episode)
    assert count_instances(record) > 10
    for step, actions, costs, expert, _, _ in instances(record):
        state = replay(episode, path(record)[:step])
        assert (actions, expert) == (state.legal(), state.expert())
        assert costs.tolist() == [action != expert for action in actions]


def test_a_classifier_learns_to_do_as_the_expert():
    weights = trained(40)
    assert all(
        decode(TASK.episode(record), weights) == follow_expert(TASK.episode(record)) for record in RECORDS
    )


def test_with_no_share_for_the_expert_the_roll_in_is_the_classifiers():
    episode = TASK.episode(RECORDS[0])
    record = Collector(Plan(0.0), WEAK).collect(episode, 0)
    assert replay(episode, path(record)).result() == decode(episode, WEAK) != follow_expert(episode)


def test_a_mixed_roll_in_depends_on_its_seed_and_on_nothing_else():
    collector, episode = Collector(Plan(0.5, 0.5, tau=0.1, roll_out_limit=3), WEAK), TASK.episode(RECORDS[4])
    first, other, again = (collector.collect(episode, seed) for seed in (1, 2, 1))
    assert first == again
    assert path(first) != path(other)


def test_with_the_expert_rolling_out_an_action_costs_the_loss_that_it_adds():
    episode = TASK.episode(RECORDS[1])
    record = Collector(Plan(1.0, 1.0), WEAK).collect(episode, 0)
    assert count_instances(record) > 10
    for step, actions, costs, *_ in instances(record):
        losses = []
        for action in actions:
            state = replay(episode, [*path(record)[:step], action])
            while not state.is_final():
                state.apply(state.expert())
            losses.append(state.loss())
        np.testing.assert_allclose(costs, np.array(losses) - min(losses), atol=1e-5)


def test_focused_costing_hands_over_to_the_expert_after_its_horizon():
    episode = TASK.episode(RECORDS[0])
    own_path = path(Collector(Plan(0.0), WEAK).collect(episode, 0))
    for horizon in (2, 6):
        record = Collector(targeted(0.0, 0, 2, horizon=horizon), WEAK).collect(episode, 0)
        checked = 0
        for step, actions, costs, expert, *_ in instances(record):
            # The classifier's own action is one of the two, and its roll-out starts along its own path.
            state = replay(episode, own_path[: step + 1 + horizon])
            while not state.is_final():
                state.apply(state.expert())
            after_expert = replay(episode, [*own_path[:step], expert])
            for _ in range(horizon):
                if not after_expert.is_final():
                    after_expert.apply(best_action(after_expert))
            while not after_expert.is_final():
                after_expert.apply(after_expert.expert())
            gap = costs[actions.index(own_path[step])] - costs[actions.index(expert)]
            assert gap == pytest.approx(state.loss() - after_expert.loss(), abs=1e-5)
            checked += 1
        assert checked > 2


@pytest.mark.parametrize(("tau", "limit"), [(0.02, 10), (0.1, 10), (0.5, 3)])
def test_targeted_exploration_takes_the_expert_and_the_best_actions_within_tau(tau, limit):
    episode = TASK.episode(RECORDS[0])
    record = Collector(targeted(1.0, tau, limit), WEAK).collect(episode, 0)
    assert count_instances(record) > 3
    for step, actions, _, expert, *_ in instances(record):
        found = scores(replay(episode, path(record)[:step]))
        close = [a for a in sorted(found, key=lambda a: -found[a]) if found[a] >= max(found.values()) - tau]
        assert set(actions) == {expert, *[action for action in close if action != expert][: limit - 1]}


def test_with_no_classifier_the_limit_is_filled_at_random():
    collector, episode = Collector(targeted(1.0, 0.1, 3), None), TASK.episode(RECORDS[0])
    explored = [
        [actions for _, actions, *_ in instances(collector.collect(episode, seed))] for seed in (1, 2)
    ]
    assert max(map(len, explored[0])) == 3
    assert explored[0] != explored[1]


def test_an_unexplored_action_costs_as_much_as_the_worst_explored_one_and_at_least_1():
    episode = TASK.episode(RECORDS[0])
    omitted, kept = (
        Collector(targeted(1.0, 0.02, 3, keeps=keeps), WEAK).collect(episode, 0) for keeps in (0, 1)
    )
    explored = {
        step: dict(zip(actions, costs, strict=True)) for step, actions, costs, *_ in instances(omitted)
    }
    assert explored
    for step, actions, costs, *_ in instances(kept):
        if step in explored:
            worst = max(1, *explored[step].values())
            assert costs.tolist() == [explored[step].get(action, worst) for action in actions]
