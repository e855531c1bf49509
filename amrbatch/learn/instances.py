"""The instances of a record as Python objects, for inspection. `records.pyx` has the layout."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from amrbatch.learn.records import HEAD


class Choice(NamedTuple):
    action: int
    cost: float
    features: list[int]  # its own, with one weight each


class Instance(NamedTuple):
    step: int  # of the roll-in, from 0
    expert: int
    taken: int
    features: list[int]  # shared by the actions, with a weight for each slot
    choices: list[Choice]


def path_of(record: Mapping[str, Any]) -> list[int]:
    return memoryview(record["path"]).cast("I").tolist()


def costs_of(record: Mapping[str, Any]) -> list[float]:
    """Of every action of every instance."""
    return list(memoryview(record["costs"]).cast("f"))


def expert_actions(record: Mapping[str, Any]) -> dict[int, int]:
    """The expert's action in each instance, by its step."""
    return {step: expert for step, _, _, expert in HEAD.iter_unpack(record["heads"])}


def unpack_instances(record: Mapping[str, Any]) -> Iterator[Instance]:
    path = path_of(record)
    features = iter(memoryview(record["features"]).cast("I"))
    own_counts = memoryview(record["own_counts"]).cast("H")
    actions = zip(memoryview(record["actions"]).cast("I"), costs_of(record), own_counts, strict=True)
    for step, n_actions, n_shared, expert in HEAD.iter_unpack(record["heads"]):
        shared = list(islice(features, n_shared))
        choices = [
            Choice(action, cost, list(islice(features, count)))
            for action, cost, count in islice(actions, n_actions)
        ]
        yield Instance(step, expert, path[step], shared, choices)
