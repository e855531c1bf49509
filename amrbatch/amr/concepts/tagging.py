"""A training sentence's lattice as a record, and the task of tagging it with fragments."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.concepts.lookup import Lookup, Options
from amrbatch.amr.concepts.oracle import Segment, costs_of, segments_of
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, NOTHING, Spec, as_shape, piece_of
from amrbatch.amr.concepts.roles import context_of
from amrbatch.amr.examples import Example as AmrExample
from amrbatch.amr.labels import plain
from amrbatch.amr.preprocess import Word
from amrbatch.learn.mixing import Example
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.sdp.scoring import Counts

_MARGIN = 0.5  # for each triple


class LookUp:
    """The work unit that adds each word's options, and their costs if the record has gold fragments."""

    def __init__(self, lookup: Lookup, clusters: Mapping[str, str]) -> None:
        self._lookup = lookup
        self._clusters = clusters

    def __call__(self, index: int, record: Example) -> dict[str, Any]:
        words = words_in(record)
        options = self._lookup.options(words, record.get("fold"))
        costs = costs_of(segments_of(options), words, Gold.unpack(record)) if "gold" in record else []
        return {
            **record,
            "clusters": {
                form: self._clusters[form] for word in words if (form := word.text.lower()) in self._clusters
            },
            "specs": [each.specs for each in options],
            "rows": [each.rows for each in options],
            "costs": np.array(costs, "<f4").tobytes(),
        }


def words_in(record: Example) -> list[Word]:
    return list(map(Word._make, record["words"]))


def context_in(record: Example) -> Context:
    return context_of(words_in(record), record["clusters"])


def options_in(record: Example) -> list[Options]:
    found = zip(record["specs"], record["rows"], strict=True)
    return [Options(tuple((core, as_shape(others)) for core, others in specs), rows) for specs, rows in found]


def costs_in(record: Example) -> NDArray[np.float32]:
    return np.frombuffer(record["costs"], "<f4")


def chosen_on(path: Sequence[int], lattice: Lattice, options: Sequence[Options]) -> list[tuple[int, Spec]]:
    found = ((head, options[start].specs[place]) for start, place, head in map(lattice.place, path))
    return [each for each in found if each[1][0]]


def segments_on(path: Sequence[int], options: Sequence[Options]) -> list[Segment]:
    segments = segments_of(options)
    return [segments[index] for index in path if segments[index][3] != NOTHING]


class TaggingTask(NamedTuple):
    """Its examples have been through `LookUp`. It is scored on the concepts and constants of the gold graph."""

    features: Features

    def learn(self, example: Example, learner: Online) -> bool:
        return self.lattice(example).learn(costs_in(example), _MARGIN, learner)

    def lattice(self, example: Example) -> Lattice:
        return Lattice(context_in(example), example["rows"], self.features)

    def evaluate(self, example: Example, weights: Weights) -> Counts:
        lattice = self.lattice(example)
        lattice.score(weights)
        found: Counter[str] = Counter()
        for _, spec in chosen_on(lattice.best(), lattice, options_in(example)):
            for label in piece_of(spec).labels:
                found.update(
                    ["name", *label[1:].lower().split()]
                    if label[0] == NAME
                    else [plain(label.removeprefix(CONSTANT) or label)]
                )
        gold = Counter(plain(node.label) for node in AmrExample.unpack(example).graph.nodes)
        return (found & gold).total(), found.total(), gold.total()
