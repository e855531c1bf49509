"""A training sentence's lattice as a record, and the task of tagging it with fragments."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.hints import Hints, context_of
from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.concepts.lookup import Lookup
from amrbatch.amr.concepts.options import Options
from amrbatch.amr.concepts.oracle import Segment, costs_of, segments_of
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, NOTHING, Spec, piece_of
from amrbatch.amr.examples import Example
from amrbatch.amr.labels import plain
from amrbatch.amr.word import Word
from amrbatch.learn.mixing import Record
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.sdp.scoring import Counts
from amrbatch.store.records import FAILED

_MARGIN = 0.5  # for each triple


@dataclass(frozen=True)
class LookUp:
    """The work unit that adds each word's options, and their costs if the record has gold fragments.

    It leaves out a silver graph unless the options can give `least_aligned` of its nodes.
    """

    lookup: Lookup
    hints: Hints
    least_aligned: float = 0.0

    def __call__(self, index: int, record: Record) -> dict[str, Any]:
        words = words_in(record)
        options = self.lookup.options(words, record.get("fold"))
        segments = segments_of(options)
        gold = Gold.unpack(record) if "gold" in record else None
        costs = costs_of(segments, words, gold) if gold else []
        if gold and record.get("is_silver") and _aligned_share(gold, segments) < self.least_aligned:
            return {FAILED: "too little of its graph is aligned to its words"}
        return {
            **record,
            **self.hints.of(words),
            **packed_options(options),
            "costs": np.array(costs, "<f4").tobytes(),
        }


def _aligned_share(gold: Gold, segments: Sequence[Segment]) -> float:
    """Of the nodes. A fragment counts if the rules or another fold offer it for its words."""
    offered = {(start, end, spec) for start, end, _, spec in segments}
    spans = gold.spans
    right = sum(len(span.nodes) for span in spans if span[:3] in offered)
    return right / max(sum(len(span.nodes) for span in spans), 1)


def words_in(record: Record) -> list[Word]:
    return list(map(Word._make, record["words"]))


def context_in(record: Record) -> Context:
    return context_of(words_in(record), record)


def packed_options(options: Sequence[Options]) -> dict[str, list[bytes]]:
    """As a record holds them. Most stages never look at the fragments, so those stay packed."""
    return {"specs": [msgpack.packb(each.specs) for each in options], "rows": [each.rows for each in options]}


def options_in(record: Record) -> list[Options]:
    return list(map(Options, map(_unpacked, record["specs"]), record["rows"]))


@lru_cache(1 << 14)
def _unpacked(specs: bytes) -> tuple[Spec, ...]:
    found: tuple[Spec, ...] = msgpack.unpackb(specs, use_list=False)
    return found


def costs_in(record: Record) -> NDArray[np.float32]:
    return np.frombuffer(record["costs"], "<f4")


def segments_on(path: Sequence[int], options: Sequence[Options]) -> list[Segment]:
    segments = segments_of(options)
    return [segments[index] for index in path if segments[index][3] != NOTHING]


@dataclass(frozen=True)
class TaggingTask:
    """Its examples have been through `LookUp`. It is scored on the gold graph's concepts and constants."""

    features: Features

    def learn(self, example: Record, learner: Online) -> bool:
        return self.lattice(example).learn(costs_in(example), _MARGIN, learner)

    def lattice(self, example: Record) -> Lattice:
        return Lattice(context_in(example), example["rows"], self.features)

    def path(self, example: Record, weights: Weights, *, is_training: bool) -> list[int]:
        """For training, the fragments nearest to the gold ones; else those that the tagger likes best."""
        lattice = self.lattice(example)
        lattice.score(weights)
        return lattice.cheapest(costs_in(example)) if is_training else lattice.best()

    def evaluate(self, example: Record, weights: Weights) -> Counts:
        lattice = self.lattice(example)
        lattice.score(weights)
        found: Counter[str] = Counter()
        for _, spec in lattice.chosen(options_in(example)):
            for label in piece_of(spec).labels:
                found.update(
                    ["name", *label[1:].lower().split()]
                    if label[0] == NAME
                    else [plain(label.removeprefix(CONSTANT) or label)]
                )
        gold = Counter(plain(node.label) for node in Example.unpack(example).graph.nodes)
        return (found & gold).total(), found.total(), gold.total()
