"""The parser of arcs between any nodes, and the two tasks that train it: the pruner, then the full model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from amrbatch.learn.mixing import Record
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Table, Weights
from amrbatch.sdp.connecting import connect
from amrbatch.sdp.decoding import Decoding
from amrbatch.sdp.features import Features
from amrbatch.sdp.linear import Scorer
from amrbatch.sdp.nodes import Nodes, label_set
from amrbatch.sdp.parts import Parts
from amrbatch.sdp.pruning import learn_to_prune, prune
from amrbatch.sdp.scoring import Counts
from amrbatch.sdp.structures import Decoded, Structure
from amrbatch.sdp.templates import KINDS

Arcs = Sequence[Sequence[int]]

_LEAST_ARCS = 2  # of each node, in a graph that must be connected


class Design(NamedTuple):
    """All of a `RelationParser` but its weights, as a model holds it."""

    templates: Mapping[str, Sequence[str]]  # for each of KINDS
    groups: Sequence[str]  # of parts
    unique: Sequence[int]  # the labels that a predicate has at most once
    threshold: float  # the pruner's
    is_connected: bool


class RelationParser:
    def __init__(self, design: Design) -> None:
        self._design = design
        self._features = {kind: Features(design.templates.get(kind, ())) for kind in KINDS}
        self._unique = label_set(design.unique)

    def candidates(self, nodes: Nodes, pruner: Table) -> list[tuple[int, int]]:
        least = _LEAST_ARCS if self._design.is_connected else 0
        return prune(nodes, self._features["pruner"], pruner, self._design.threshold, least)

    def decode(self, nodes: Nodes, candidates: Arcs, weights: Table) -> Decoded:
        parts, _ = self._scored(nodes, candidates, weights)
        decoding = Decoding(parts, self._unique)
        if self._design.is_connected:
            connect(decoding)
        return decoding.result()

    def learn_to_prune(self, nodes: Nodes, gold: Structure, learner: Online) -> bool:
        return learn_to_prune(nodes, self._features["pruner"], gold.arcs, learner)

    def learn(
        self, nodes: Nodes, candidates: Arcs, gold: Structure, costs: tuple[float, float], learner: Online
    ) -> bool:
        """`costs` are those of a wrong arc and of a missed one."""
        parts, scorer = self._scored(nodes, candidates, learner.weights)
        scorer.add_costs(gold, *costs)
        return scorer.learn(Decoding(parts, self._unique), learner)

    def _scored(self, nodes: Nodes, candidates: Arcs, weights: Table) -> tuple[Parts, Scorer]:
        parts = Parts(nodes, candidates, self._design.groups)
        return parts, Scorer(parts, self._features, "arcs" in self._design.groups, weights)


class Framing(Protocol):
    """How a kind of graph is put to the parser."""

    def problem(self, example: Record) -> tuple[Nodes, Structure]:
        """The nodes, and the gold structure over them."""
        ...

    def counts(self, example: Record, structure: Structure) -> Counts: ...


@dataclass(frozen=True)
class PruningTask:
    parser: RelationParser
    framing: Framing

    def learn(self, example: Record, learner: Online) -> bool:
        return self.parser.learn_to_prune(*self.framing.problem(example), learner)

    def evaluate(self, example: Record, weights: Weights) -> Counts:
        pruned: Counts = Prune(self, weights, keeps_gold=False)(0, example)["counts"]
        return pruned


class Prune:
    """The work unit that adds an example's candidate arcs, and counts how many of them are gold."""

    def __init__(self, task: PruningTask, weights: Weights, *, keeps_gold: bool) -> None:
        self._task = task
        self._weights = weights
        self._keeps_gold = keeps_gold

    def __call__(self, index: int, example: Record) -> dict[str, Any]:
        nodes, gold = self._task.framing.problem(example)
        kept = set(self._task.parser.candidates(nodes, self._weights))
        wanted = {(predicate, argument) for predicate, argument, _ in gold.arcs}
        counts = len(kept & wanted), len(kept), len(wanted)
        candidates = sorted(kept | wanted if self._keeps_gold else kept)
        return {**example, "candidates": candidates, "counts": counts, "nodes": nodes.count - 1}


@dataclass(frozen=True)
class RelationTask:
    """Its examples have been through `Prune`."""

    parser: RelationParser
    framing: Framing
    costs: tuple[float, float]

    def learn(self, example: Record, learner: Online) -> bool:
        nodes, gold = self.framing.problem(example)
        return self.parser.learn(nodes, example["candidates"], gold, self.costs, learner)

    def evaluate(self, example: Record, weights: Weights) -> Counts:
        nodes, _ = self.framing.problem(example)
        return self.framing.counts(
            example, self.parser.decode(nodes, example["candidates"], weights).structure
        )
