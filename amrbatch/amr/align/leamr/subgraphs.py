"""The subgraph and duplicate layers: Algorithm 1, with the scores of section 5.2 in log space."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrbatch.amr.align.layers import Alignment, subgraph_layer
from amrbatch.amr.align.leamr.anchors import SURE, anchor
from amrbatch.amr.align.leamr.cooccurrence import Cooccurrence
from amrbatch.amr.align.leamr.english import PRONOUN_OF, SEPARATORS
from amrbatch.amr.align.leamr.groups import Groups
from amrbatch.amr.align.leamr.growth import grow
from amrbatch.amr.align.leamr.names import squashed
from amrbatch.amr.align.leamr.parameters import NULL, Events, Parameters
from amrbatch.amr.align.leamr.scene import NOWHERE, Scene
from amrbatch.amr.align.leamr.separators import anchor_separators

DISTRIBUTIONS = 1

_BACK_OFF = 0.02  # lambda of equation 4
_DUPLICATE = math.log(0.002)  # lambda_dup of equation 5
_UNMATCHED_NODE = 0.02  # what a rule's match is worth for each node of the subgraph that it does not explain
_TWO_FRAMES = math.log(0.05)  # one word seldom stands for two predicates
_ELSEWHERE = math.log(0.01)  # for punctuation, or another word than the node's own, which is taken
_STEP = 0.7  # the cost of each step in the dependency tree between the spans of neighbours
_LEAST_NULL, _REPEATED_NULL, _EMPTY_NULL = 0.01, 0.1, 0.5
_SMALLEST = 1e-200


class Move(NamedTuple):
    """Put a node on a span: in the subgraph of its neighbour `beside`, or else in a new one."""

    gain: float
    node: int
    span: int
    beside: int | None


def align_subgraphs(scene: Scene, cooccurrence: Cooccurrence, parameters: Parameters) -> list[Alignment]:
    groups = anchor(scene)
    anchor_separators(groups)
    scorer = Scorer(groups, cooccurrence, parameters)
    # A node's moves change only when something is aligned beside it, or on the span of its best move.
    best: dict[int, Move | None] = {}
    while nodes := groups.free_nodes():
        best = {node: best[node] if node in best else scorer.best_move(node) for node in nodes}
        move = max(filter(None, best.values()), key=lambda move: move.gain)
        if move.beside is None:
            groups.start(move.node, move.span)
        else:
            groups.join(move.node, move.beside)
        grow(groups)
        placed = [node for node in nodes if not groups.is_free(node)]
        best = _unaffected(groups, best, placed)
    return subgraph_layer(
        scene.graph, ((scene.tokens(span), group) for span, on in enumerate(groups.on_span) for group in on)
    )


def _unaffected(groups: Groups, best: dict[int, Move | None], placed: list[int]) -> dict[int, Move | None]:
    scene = groups.scene
    members = [member for node in placed for member in groups.group_of[node]]
    near = {other for member in members for other in scene.neighbours(member)}
    # A group's distances are to its neighbours, so those who might join a group next door are affected too.
    near |= {
        far for other in near for member in groups.group_of.get(other, ()) for far in scene.neighbours(member)
    }
    spans = {groups.span_of[node] for node in placed}
    concepts = {scene.concepts[member] for member in members}
    return {
        node: move
        for node, move in best.items()
        if move
        and move.span not in spans
        and near.isdisjoint(groups.unit(node))
        and scene.concepts[node] not in concepts
    }


class Scorer:
    def __init__(self, groups: Groups, cooccurrence: Cooccurrence, parameters: Parameters) -> None:
        self._groups = groups
        self._scene = groups.scene
        self._cooccurrence = cooccurrence
        self._parameters = parameters
        self._lexical: dict[tuple[tuple[int, ...], int], float] = {}
        self._nulls: list[float] = []

    def best_move(self, node: int) -> Move | None:
        return max(self.moves(node), key=lambda move: move.gain, default=None)

    def moves(self, node: int) -> Iterator[Move]:
        """The three kinds of legal candidates."""
        groups, scene = self._groups, self._scene
        unit = groups.unit(node)
        self._nulls = self._nulls or list(self._null_scores())
        places = self._places(unit)
        is_elided = SURE in groups.options.get(node, {}).values() and not groups.has_free_option(node)
        for span in groups.free_spans():
            is_mark = not squashed(scene.forms[span]) and span not in groups.options.get(node, ())
            doubt = _ELSEWHERE * (is_elided + (is_mark and scene.labels[node] not in SEPARATORS))
            yield Move(self._score(unit, span, places) - self._nulls[span] + doubt, node, span, None)
        for beside in scene.neighbours(node):
            if groups.may_join(node, beside):
                group, span = groups.group_of[beside], groups.span_of[beside]
                before, after = (
                    self._score(nodes, span, self._places(nodes)) for nodes in (group, group + unit)
                )
                frames = [
                    scene.is_frame(member) and not scene.is_notational(member) for member in (node, beside)
                ]
                yield Move(
                    after - before + _TWO_FRAMES * all(frames) + _ELSEWHERE * is_elided, node, span, beside
                )
        concepts = {scene.concepts[member] for member in unit}
        for span, on in enumerate(groups.on_span):
            if on and concepts <= {scene.concepts[member] for member in on[0]}:
                yield Move(self._score(unit, span, places) + _DUPLICATE, node, span, None)

    def _places(self, nodes: Sequence[int]) -> list[int]:
        """The spans of the aligned neighbours."""
        span_of = self._groups.span_of
        others = (other for node in nodes for other in self._scene.neighbours(node) if other not in nodes)
        return [span_of[other] for other in others if span_of[other] != NOWHERE]

    def _score(self, nodes: Sequence[int], span: int, places: list[int]) -> float:
        """Equation 2, and a bias towards spans that are close in the dependency tree."""
        key = tuple(nodes), span
        if key not in self._lexical:
            self._lexical[key] = self._lexical_score(nodes, span)
        if not places:
            return self._lexical[key]
        steps = sum(max(self._scene.steps(span, place) - 1, 0) for place in places) / len(places)
        return (
            self._lexical[key] + self._parameters.distance([place - span for place in places]) - _STEP * steps
        )

    def _lexical_score(self, nodes: Sequence[int], span: int) -> float:
        scene, cooccurrence = self._scene, self._cooccurrence
        key = scene.keys[span]
        back_off = max(_BACK_OFF * self._factorised(nodes, key) + self._matched(nodes, span), _SMALLEST)
        bias = sum(cooccurrence.association(scene.concepts[node], key) for node in nodes) / len(nodes)
        return self._parameters.align(label_of(scene, nodes), key, back_off) + math.log(bias)

    def _factorised(self, nodes: Sequence[int], key: str) -> float:
        """Equation 4."""
        scene, cooccurrence = self._scene, self._cooccurrence
        chance = cooccurrence.chance(scene.concepts[min(nodes)], key)
        for node in nodes if len(nodes) > 1 else ():
            for child, triple in scene.triples[node]:
                if child in nodes:
                    parents = cooccurrence.together(key, scene.concepts[node]) + 1
                    chance *= min(cooccurrence.together(key, triple) / parents, 1.0)
        return chance

    def _matched(self, nodes: Sequence[int], span: int) -> float:
        """What the rules that could not decide still have to say."""
        groups = self._groups
        sureness = {node: groups.options[node].get(span, 0.0) for node in nodes if node in groups.options}
        explained = sum(len(groups.unit(node)) for node, sure in sureness.items() if sure)
        return max(sureness.values(), default=0.0) * _UNMATCHED_NODE ** (len(nodes) - explained)

    def _null_scores(self) -> Iterator[float]:
        """Equation 3, with the exceptions of its footnote."""
        scene = self._scene
        repeats = Counter(scene.keys)
        depth = 0
        for span, (key, form) in enumerate(zip(scene.keys, scene.forms, strict=True)):
            depth = max(depth + (form == "(") - (form == ")"), 0)
            rank = self._cooccurrence.rank(key)
            chance = max(rank**-0.5 if rank else 0, _REPEATED_NULL if repeats[key] > 1 else _LEAST_NULL)
            if depth or form in PRONOUN_OF or scene.head(span).upos == "PUNCT":
                chance = _EMPTY_NULL
            yield math.log(chance)


def label_of(scene: Scene, nodes: Sequence[int]) -> str:
    """A subgraph as a bag of concepts and triples."""
    if len(nodes) == 1:
        return scene.concepts[nodes[0]]
    triples = [triple for node in nodes for child, triple in scene.triples[node] if child in nodes]
    return ", ".join(sorted(triples or [scene.concepts[node] for node in nodes]))


def subgraph_events(scene: Scene, subgraphs: Sequence[Alignment]) -> Events:
    span_of = scene.spans_of_nodes(subgraphs)
    pairs = [(scene.keys[span_of[each.nodes[0]]], label_of(scene, each.nodes)) for each in subgraphs]
    pairs += [(scene.keys[span], NULL) for span in sorted(set(range(len(scene.spans))).difference(span_of))]
    distances = [span_of[target] - span_of[source] for source, _, target in scene.graph.edges]
    return Events(pairs, [[sign * distance for distance in distances if distance for sign in (1, -1)]])
