"""Fingerprints against the features that they stand for."""

import random

import pytest

from amrbatch.amr.transition.features import ATOMS
from amrbatch.amr.transition.templates import FEATURE_SETS
from amrbatch.learn.episode import State
from amrbatch.learn.records import slot_of
from tests.sentences import RECORDS, task_for

PROGRESS = [
    f"{node}.{trait}"
    for node in ("s0p", "s0pp", "child", "deleted", "merged")
    for trait in ("status", "roles")
]


def sightings(episode, walks):
    """Each action's fingerprint, with its slot and features, on walks that mostly follow the expert."""
    chance = random.Random(0)
    for _ in range(walks):
        state = State(episode)
        while legal := state.legal():
            features = {owner: [] for owner in range(-1, len(legal))}
            for owner, *feature in state.features():
                features[owner].append(feature)
            for index, fingerprint in enumerate(episode.fingerprints_in(state)):
                yield fingerprint, (slot_of(legal[index]), features[-1], features[index])
            state.apply(state.expert() if chance.random() < 0.8 else chance.choice(legal))


@pytest.mark.parametrize(
    "features",
    [tuple(FEATURE_SETS), tuple(ATOMS), tuple(atom for atom in ATOMS if atom not in PROGRESS)],
    ids=["the named sets", "every atom", "every atom of the narrow outlook"],
)
def test_actions_with_one_fingerprint_have_the_same_slot_and_features(features):
    task = task_for(RECORDS, features)
    for record in RECORDS[:3]:
        first, count = {}, 0
        for fingerprint, seen in sightings(task.episode(record), walks=25):
            assert first.setdefault(fingerprint, seen) == seen
            count += 1
        assert len(first) < 0.8 * count


def test_a_state_of_another_episode_has_no_fingerprints():
    task = task_for(RECORDS)
    with pytest.raises(ValueError, match="of this episode"):
        task.episode(RECORDS[0]).fingerprints_in(State(task.episode(RECORDS[1])))
