"""The name tagger, with labels in the IOB2 scheme."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from amrbatch.learn.search import decode
from amrbatch.learn.templates import Templates
from amrbatch.learn.weights import Weights
from amrbatch.store.shapes import checked_names, checked_table
from amrbatch.text.learned.labelling import ATOMS, MAX_LABELS, Labelling
from amrbatch.text.learned.part import AnyWeights, Example, Part, word_of, words_of
from amrbatch.text.learned.words import Word, Words
from amrbatch.text.sentence import OUTSIDE


class NameTagger(Part):
    """The design has `templates`, the `types` of names, and the `listed` and `habits` of `gazetteer`.

    An example's `gold` is each word's label.
    """

    def __init__(self, design: Mapping[str, Any]) -> None:
        super().__init__(design)
        self._templates = Templates(self._template_names("templates"), ATOMS)
        kinds = checked_names(design["types"], "the types of names")
        self._labels = [OUTSIDE, *(f"{edge}-{kind}" for kind in kinds for edge in "BI")]
        if len(self._labels) > MAX_LABELS:
            raise ValueError(f"a name tagger has at most {MAX_LABELS} labels, not {len(self._labels)}")
        self._any = bytes(range(len(self._labels)))
        self._listed = checked_table(design["listed"], "the listed names")
        self._habits = checked_table(design["habits"], "the habits of names")

    def word_of(self, form: str, entry: str) -> Word:
        """With what is known of the word in names."""
        word, key = word_of(form, entry), form.lower()
        word.fill("listed", self._listed.get(key, ""))
        word.fill("habit", self._habits.get(key, ""))
        return word

    def tag(self, words: Words, weights: AnyWeights) -> list[str]:
        """The words come from this tagger's `word_of`."""
        labels = decode(self._episode(words, None), weights)
        if not any(labels):
            return [OUTSIDE] * len(labels)
        return well_formed(map(self._labels.__getitem__, labels))

    def episode(self, example: Example) -> Labelling:
        gold = bytes(map(self._labels.index, example["gold"]))
        return self._episode(words_of(example, self.word_of), gold)

    def evaluate(self, example: Example, weights: Weights) -> tuple[int, int, int]:
        predicted = name_spans(self.tag(words_of(example, self.word_of), weights))
        gold = name_spans(example["gold"])
        return len(set(predicted) & set(gold)), len(predicted), len(gold)

    def _episode(self, words: Words, gold: bytes | None) -> Labelling:
        return Labelling(words, self._templates, [self._any] * words.count, gold)


def well_formed(labels: Iterable[str]) -> list[str]:
    """An `I-` goes on with the name before it, whatever its type, or else begins one.

    >>> well_formed(["I-PER", "I-LOC", "O"])
    ['B-PER', 'I-PER', 'O']
    """
    mended = []
    last = OUTSIDE
    for label in labels:
        if label[0] == "I":
            label = f"B{label[1:]}" if last == OUTSIDE else f"I{last[1:]}"
        mended.append(last := label)
    return mended


def name_spans(labels: Sequence[str]) -> list[tuple[int, int, str]]:
    """
    >>> name_spans(["B-PER", "I-PER", "O", "B-LOC"])
    [(0, 2, 'PER'), (3, 4, 'LOC')]
    """
    spans = []
    for index, label in enumerate(well_formed(labels)):
        if label[0] == "B":
            spans.append((index, index + 1, label[2:]))
        elif label[0] == "I":
            spans[-1] = (spans[-1][0], index + 1, label[2:])
    return spans
