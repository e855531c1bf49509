"""The tagger, which chooses each word's UPOS and XPOS as one pair."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.learn.search import decode
from amrbatch.learn.weights import Weights
from amrbatch.store.shapes import MAX_TEXT, checked_names
from amrbatch.text.learned.labelling import ATOMS, MAX_LABELS, Labelling
from amrbatch.text.learned.lexicon import read_entry
from amrbatch.text.learned.part import Example, Part, words_of
from amrbatch.text.learned.words import Words


class Tagger(Part):
    """The design has `templates` and `tags`. An example's `gold` has each pair's number, as a byte."""

    def __init__(self, design: Mapping[str, Any]) -> None:
        super().__init__(design)
        self._templates = self._compile("templates", ATOMS)
        self._tags: list[tuple[str, str]] = [(upos, xpos) for upos, xpos in design["tags"]]
        if not 0 < len(self._tags) <= MAX_LABELS:
            raise ValueError(f"a tagger has 1 to {MAX_LABELS} pairs of tags, not {len(self._tags)}")
        checked_names([tag for pair in self._tags for tag in pair], "the tags")
        self._any = bytes(range(len(self._tags)))

    def check(self, entry: str) -> None:
        """Raise ValueError unless the lexicon's entry fits this tagger."""
        if not isinstance(entry, str) or len(entry) > MAX_TEXT:
            raise ValueError("an entry of the lexicon is not a short string")
        options = read_entry(entry).options
        if max(options, default=0) >= len(self._tags) or len(options) > len(self._tags):
            raise ValueError("the lexicon has a tag that the tagger lacks")

    def tag(self, words: Words, entries: Sequence[str], weights: Weights) -> tuple[list[str], list[str]]:
        """The UPOS and the XPOS of each word."""
        pairs = [self._tags[tag] for tag in self._predict(words, entries, weights)]
        return [upos for upos, _ in pairs], [xpos for _, xpos in pairs]

    def episode(self, example: Example) -> Labelling:
        gold = example["gold"]
        listed = zip(self._options(example["entries"]), gold, strict=True)
        options = [options if tag in options else self._any for options, tag in listed]
        return Labelling(words_of(example), self._templates, options, gold)

    def evaluate(self, example: Example, weights: Weights) -> tuple[int, int, int]:
        tags = self._predict(words_of(example), example["entries"], weights)
        right = sum(tag == gold for tag, gold in zip(tags, example["gold"], strict=True))
        return right, len(tags), len(tags)

    def _options(self, entries: Sequence[str]) -> list[bytes]:
        return [read_entry(entry).options or self._any for entry in entries]

    def _predict(self, words: Words, entries: Sequence[str], weights: Weights) -> bytes:
        tags: bytes = decode(Labelling(words, self._templates, self._options(entries)), weights)
        return tags
