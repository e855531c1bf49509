"""AMR relations as a problem for the second-order parser."""

from dataclasses import dataclass
from typing import Any

from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.oracle import gold_arcs
from amrbatch.amr.concepts.pieces import as_shape
from amrbatch.amr.concepts.roles import Chosen, Roles
from amrbatch.amr.concepts.tagging import TaggingTask, context_in, options_in, segments_on, words_in
from amrbatch.amr.examples import Example
from amrbatch.amr.smatch import score_pair
from amrbatch.learn.mixing import Record
from amrbatch.learn.weights import Weights
from amrbatch.sdp.nodes import Nodes
from amrbatch.sdp.scoring import Counts
from amrbatch.sdp.structures import Structure


@dataclass(frozen=True)
class Choose:
    """The work unit that puts fragments in place of a record's options, with the gold arcs between them."""

    task: TaggingTask
    weights: Weights
    roles: Roles
    is_training: bool

    def __call__(self, index: int, record: Record) -> dict[str, Any]:
        path = self.task.path(record, self.weights, is_training=self.is_training)
        segments = segments_on(path, options_in(record))
        arcs = (
            gold_arcs(segments, words_in(record), Gold.unpack(record), self.roles) if "gold" in record else []
        )
        kept = {key: value for key, value in record.items() if key not in ("specs", "rows", "costs", "gold")}
        return {**kept, "chosen": [segment[2:] for segment in segments], "arcs": arcs}


def chosen_in(record: Record) -> Chosen:
    return [(word, (core, as_shape(others))) for word, (core, others) in record["chosen"]]


@dataclass(frozen=True)
class AmrFraming:
    """Its examples have been through `Choose`."""

    roles: Roles

    def problem(self, example: Record) -> tuple[Nodes, Structure]:
        return self.roles.nodes(context_in(example), chosen_in(example)), Structure(example["arcs"])

    def counts(self, example: Record, structure: Structure) -> Counts:
        gold = Example.unpack(example)
        return score_pair(
            assemble(gold.words, chosen_in(example), structure.arcs, self.roles.names).graph, gold.graph
        )
