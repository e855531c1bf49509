"""The sentence splitter, which decides at each space of a paragraph whether a sentence ends there."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from amrbatch.learn.search import decode
from amrbatch.learn.templates import Templates
from amrbatch.learn.weights import Weights
from amrbatch.text.learned.labelling import ATOMS, Labelling
from amrbatch.text.learned.lexicon import look_up
from amrbatch.text.learned.part import AnyWeights, Example, Part, words_of
from amrbatch.text.tokens import Span

_GOES_ON, _ENDS = 0, 1
_OPTIONS = {"none": bytes([_GOES_ON]), "space": bytes([_GOES_ON, _ENDS]), "end": bytes([_ENDS])}


def paragraph_example(text: str, spans: Sequence[Span], lexicon: Mapping[str, str]) -> dict[str, Any]:
    """`spans` are the tokens of the text. There is at least one."""
    words = [text[start:end] for start, end in spans]
    gaps = ["none" if end == start else "space" for (_, end), (start, _) in pairwise(spans)]
    return {"words": words, "entries": look_up(lexicon, words), "gap": [*gaps, "end"]}


class Splitter(Part):
    """The design has `templates`. An example's `gold` lists the words that end a sentence."""

    def __init__(self, design: Mapping[str, Any]) -> None:
        super().__init__(design)
        self._templates = Templates(self._template_names("templates"), ATOMS)

    def last_words(self, example: Example, weights: AnyWeights) -> list[int]:
        labels = decode(Labelling(words_of(example), self._templates, _options(example)), weights)
        return [index for index, label in enumerate(labels) if label == _ENDS]

    def episode(self, example: Example) -> Labelling:
        options, ends = _options(example), set(example["gold"])
        gold = bytes(labels[-1] if index in ends else labels[0] for index, labels in enumerate(options))
        return Labelling(words_of(example), self._templates, options, gold)

    def evaluate(self, example: Example, weights: Weights) -> tuple[int, int, int]:
        predicted = set(pairwise([-1, *self.last_words(example, weights)]))
        gold = set(pairwise([-1, *example["gold"]]))
        return len(predicted & gold), len(predicted), len(gold)


def _options(example: Example) -> list[bytes]:
    return [_OPTIONS[gap] for gap in example["gap"]]
