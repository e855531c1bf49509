"""What the expert needs before training: a target for each example, and a first pass for the lexicon."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from amrbatch.amr.align.fragments import Fragment, word_of_each_node
from amrbatch.amr.align.rules import align_by_rules
from amrbatch.amr.examples import Example
from amrbatch.amr.labels import plain
from amrbatch.amr.transition.lexicon import (
    Sighting,
    Use,
    class_key,
    deprel_key,
    inserted_key,
    lemma_key,
    open_lexicon,
)
from amrbatch.amr.transition.target import Target, choose_target
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.transition.views import Move, Stand
from amrbatch.amr.word import Word

_FALLBACK_RULES = (10, 11)  # their labels are not the gold graph's


def aligned(example: Example, fragments: Sequence[Fragment] | None = None) -> dict[str, Any]:
    """The example's record, with its fragments and the expert's target. By default the rules align it."""
    _, _, graph, words = example
    fragments = align_by_rules(graph, words) if fragments is None else fragments
    target = choose_target(graph, words, word_of_each_node(graph, words, fragments))
    return {**example.pack(), "fragments": fragments, "target": target}


def first_pass(example: Mapping[str, Any]) -> list[Sighting]:
    """Let the expert use any label of the gold graph, and see which it gives to which word."""
    _, _, graph, words = Example.unpack(example)
    roles = [role for role in Target(*example["target"]).roles if role]
    lexicon = open_lexicon([plain(node.label) for node in graph.nodes], roles)
    steps = TransitionTask(lexicon, (), {}).episode(example).demonstrate()
    written = {plain(node.label): node.label for node in graph.nodes}
    return [
        sighting
        for rule, move in steps
        if rule not in _FALLBACK_RULES
        for sighting in _sightings(move, written.get(move.label or "", ""), words)
    ]


def _sightings(move: Move, written: str, words: Sequence[Word]) -> Iterator[Sighting]:
    def key(stand: Stand) -> str:
        return inserted_key(stand.label) if stand.inserted else lemma_key(words[stand.word])

    sigma, label = move.sigma, move.label or ""
    if move.kind == "NextEdge" and move.beta is not None:
        yield Sighting(Use.HEAD_ROLE, label, key(sigma), None)
        yield Sighting(Use.TAIL_ROLE, label, key(move.beta), deprel_key(words[move.beta.site]))
    elif move.kind == "NextNode" and not sigma.inserted:
        yield Sighting(Use.CONCEPT, written or label, key(sigma), None)
    elif move.kind in ("Insert", "InsertBelow"):
        group = None if sigma.inserted else class_key(words[sigma.word])
        yield Sighting(Use.ABOVE if move.kind == "Insert" else Use.BELOW, written, key(sigma), group)
