"""The work units of aligning: for a parser's training set, for EM, and for `amrbatch align`."""

from collections.abc import Callable

from amrbatch.amr.align.conversion import fragments_of, on_words, subgraphs_of
from amrbatch.amr.align.dictionaries import Related
from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.leamr.aligner import Leamr, events_of
from amrbatch.amr.align.leamr.cooccurrence import items_of
from amrbatch.amr.align.leamr.scene import Scene
from amrbatch.amr.align.rules import align_by_rules
from amrbatch.amr.align.tokens import words_between_spaces
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import Graph
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.transition.demonstration import aligned
from amrbatch.store.records import FAILED, Record
from amrbatch.text.sentence import Annotator

_NO_WORDS = {FAILED: "it has no words"}

Aligner = Callable[[Example, Record], list[Fragment]]


class Align:
    """Adds the fragments, and the expert's target, to an annotated example."""

    def __init__(self, aligner: Aligner) -> None:
        self._aligner = aligner

    def __call__(self, index: int, record: Record) -> Record:
        example = Example.unpack(record)
        return aligned(example, self._aligner(example, record)) if example.words else _NO_WORDS


def by_rules(related: Related, example: Example, record: Record) -> list[Fragment]:
    return align_by_rules(example.graph, example.words, related)


def by_leamr(leamr: Leamr, example: Example, record: Record) -> list[Fragment]:
    return fragments_of(example.graph, leamr.align(example.graph, example.words).subgraphs)


def as_given(related: Related, example: Example, record: Record) -> list[Fragment]:
    if record.get("given") is None:
        return by_rules(related, example, record)
    return fragments_of(example.graph, on_words(example.graph, record["given"], example.words))


def see_items(index: int, record: Record) -> Record:
    example = Example.unpack(record)
    if not example.words:
        return _NO_WORDS
    return {"id": example.id, "items": items_of(Scene(example.graph, example.words))}


class Expect:
    """The E-step of one layer. The record has the layers before it, if there are any."""

    def __init__(self, leamr: Leamr, layer: str) -> None:
        self._leamr = leamr
        self._layer = layer

    def __call__(self, index: int, record: Record) -> Record:
        example = Example.unpack(record)
        if not example.words:
            return _NO_WORDS
        scene = Scene(example.graph, example.words)
        layers = self._leamr.add_layer(self._layer, scene, Layers.unpack(record.get("layers", ())))
        return {**record, "layers": layers, "events": events_of(self._layer, scene, layers)}


class AlignTokens:
    """From a graph and its tokens, joined by spaces, to its layers. No aligner means the rules."""

    def __init__(self, annotator: Annotator, leamr: Leamr | None) -> None:
        self._annotator = annotator
        self._leamr = leamr

    def __call__(self, index: int, payload: tuple[Graph, str]) -> Layers:
        graph, text = payload
        (sentence,) = self._annotator.annotate([text])
        tokens = words_between_spaces(sentence)
        if self._leamr is not None:
            return self._leamr.align(graph, tokens)
        words = preprocess(sentence)
        spans = [(token.start, token.end) for token in tokens]
        return Layers(subgraphs_of(graph, align_by_rules(graph, words), words, spans))
