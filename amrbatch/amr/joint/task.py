"""Training the joint parser, and measuring it and its oracle."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.options import Options, row_of
from amrbatch.amr.concepts.oracle import gold_arcs, gold_segments
from amrbatch.amr.concepts.pieces import NOTHING, piece_of
from amrbatch.amr.concepts.roles import Roles
from amrbatch.amr.concepts.tagging import (
    TaggingTask,
    context_in,
    costs_in,
    options_in,
    packed_options,
    words_in,
)
from amrbatch.amr.examples import Example
from amrbatch.amr.joint.oracle import buildable
from amrbatch.amr.joint.parsing import Decoding, JointDesign
from amrbatch.amr.smatch import score_pair
from amrbatch.learn.mixing import Record
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights
from amrbatch.sdp.scoring import Counts

_NO_EVIDENCE = ("", "", "")


class JointTask(NamedTuple):
    """Its examples have been through `LookUp`. In a pipeline they have a `path`, which is all it tries."""

    design: JointDesign
    is_early: bool

    def _decoding(self, example: Record, weights: Weights) -> Decoding:
        return Decoding(self.design, context_in(example), options_in(example), weights, example.get("path"))

    def learn(self, example: Record, learner: Online) -> bool:
        decoding = self._decoding(example, learner.weights)
        path = example.get("path") or decoding.lattice.cheapest(costs_in(example))
        return decoding.learn(path, words_in(example), Gold.unpack(example), learner, is_early=self.is_early)

    def evaluate(self, example: Record, weights: Weights) -> Counts:
        gold = Example.unpack(example)
        return score_pair(self._decoding(example, weights).parse(gold.words).graph, gold.graph)


@dataclass(frozen=True)
class FixPath:
    """The pipeline's first step."""

    task: TaggingTask
    weights: Weights
    is_training: bool

    def __call__(self, index: int, record: Record) -> dict[str, Any]:
        return {**record, "path": self.task.path(record, self.weights, is_training=self.is_training)}


def give_gold_concepts(index: int, record: Record) -> dict[str, Any]:
    """The work unit that leaves an example no path but that of its gold fragments."""
    words = words_in(record)
    starting = {segment[0]: segment for segment in gold_segments(words, Gold.unpack(record))}
    options, path = [], []
    covered = 0
    for word in range(len(words)):
        _, end, head, spec = starting.get(word, (word, word + 1, word, NOTHING))
        rows = row_of(NOTHING, _NO_EVIDENCE) + row_of(spec, _NO_EVIDENCE, end - word, head - word)
        options.append(Options((NOTHING, spec), rows))
        if word >= covered:
            path.append(2 * word + 1)
            covered = end
    return {**record, **packed_options(options), "path": path}


@dataclass(frozen=True)
class FollowOracle:
    """Scores what the search could build from the gold fragments against all the edges between them."""

    roles: Roles

    def __call__(self, index: int, record: Record) -> dict[str, Any]:
        words, gold, roles = words_in(record), Gold.unpack(record), self.roles
        segments = gold_segments(words, gold)
        arcs = gold_arcs(segments, words, gold, roles)
        kept = buildable(arcs, [len(piece_of(segment[3]).ports) for segment in segments], roles.core)
        built, whole = (
            assemble(words, [each[2:] for each in segments], some, roles.names) for some in (kept, arcs)
        )
        return {"counts": score_pair(built.graph, whole.graph)}
