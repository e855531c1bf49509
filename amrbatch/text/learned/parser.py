"""The dependency parser. It reads in either direction, and may be guided by another parser's tree."""

from collections.abc import Mapping
from typing import Any

from amrbatch.learn.search import decode
from amrbatch.learn.weights import Weights
from amrbatch.store.shapes import checked_names
from amrbatch.text.learned.hybrid import MAX_LABELS, NO_LABEL, Tree, mirrored
from amrbatch.text.learned.parsing import ATOMS, ParserTemplates, Parsing
from amrbatch.text.learned.part import AnyWeights, Example, Part, words_of
from amrbatch.text.learned.words import Words

Arcs = tuple[list[int], list[int]]
"""The head of each word, and the number of its relation."""

_MARKERS = ("case", "mark", "cc")


class Parser(Part):
    """The design has `move_templates`, `label_templates`, `relations`, and whether it reads `backward`.

    An example's `gold` and `guide` are `Arcs`.
    """

    def __init__(self, design: Mapping[str, Any]) -> None:
        super().__init__(design)
        self._moves = ParserTemplates(self._template_names("move_templates"), ATOMS)
        self._labels = ParserTemplates(self._template_names("label_templates"), ATOMS)
        self._relations = checked_names(design["relations"], "the relations")
        if not 0 < len(self._relations) <= MAX_LABELS:
            raise ValueError(f"a parser has 1 to {MAX_LABELS} relations, not {len(self._relations)}")
        self._markers = bytes(relation in _MARKERS for relation in self._relations)
        self._backward = bool(design["backward"])

    def parse(self, words: Words, guide: Arcs | None, weights: AnyWeights) -> Arcs:
        return self._oriented(decode(self._episode(words, None, guide), weights))

    def relations(self, labels: list[int]) -> list[str]:
        return ["root" if label == NO_LABEL else self._relations[label] for label in labels]

    def episode(self, example: Example) -> Parsing:
        return self._episode(words_of(example), example["gold"], example.get("guide"))

    def evaluate(self, example: Example, weights: Weights) -> tuple[int, int, int]:
        predicted = list(zip(*self.parse(words_of(example), example.get("guide"), weights), strict=True))
        gold = zip(*example["gold"], strict=True)
        right = sum(arc == gold_arc for arc, gold_arc in zip(predicted, gold, strict=True))
        return right, len(predicted), len(predicted)

    def _episode(self, words: Words, gold: Arcs | None, guide: Arcs | None) -> Parsing:
        words = words.mirrored() if self._backward else words
        return Parsing(words, self._markers, self._tree(gold), self._tree(guide), self._moves, self._labels)

    def _tree(self, arcs: Arcs | None) -> Tree | None:
        return None if arcs is None else Tree(*self._oriented(arcs))

    def _oriented(self, arcs: Arcs) -> Arcs:
        """From the order of the sentence to that of reading, or back."""
        return mirrored(*arcs) if self._backward else arcs
