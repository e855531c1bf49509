"""The tagger, which chooses each word's UPOS and XPOS as one pair."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from amrbatch.learn.search import decode
from amrbatch.learn.templates import Templates
from amrbatch.learn.weights import Weights
from amrbatch.store.shapes import MAX_TEXT, checked_names
from amrbatch.text.learned.labelling import ATOMS, MAX_LABELS, Labelling
from amrbatch.text.learned.lexicon import read_entry
from amrbatch.text.learned.part import AnyWeights, Example, Part, words_of
from amrbatch.text.learned.words import Words


class Tagger(Part):
    """The design has `templates` and `tags`. An example's `gold` has each pair's number, as a byte."""

    def __init__(self, design: Mapping[str, Any]) -> None:
        super().__init__(design)
        self._templates = Templates(self._template_names("templates"), ATOMS)
        self.tags: list[tuple[str, str]] = [(upos, xpos) for upos, xpos in design["tags"]]
        if not 0 < len(self.tags) <= MAX_LABELS:
            raise ValueError(f"a tagger has 1 to {MAX_LABELS} pairs of tags, not {len(self.tags)}")
        checked_names([tag for pair in self.tags for tag in pair], "the tags")
        self._any = bytes(range(len(self.tags)))

    def check(self, entry: str) -> None:
        """Raise ValueError unless the lexicon's entry fits this tagger."""
        if not isinstance(entry, str) or len(entry) > MAX_TEXT:
            raise ValueError("an entry of the lexicon is not a short string")
        options = read_entry(entry).options
        if max(options, default=0) >= len(self.tags) or len(options) > len(self.tags):
            raise ValueError("the lexicon has a tag that the tagger lacks")

    def tag(self, words: Words, entries: Sequence[str], weights: Weights) -> tuple[list[str], list[str]]:
        """The UPOS and the XPOS of each word."""
        pairs = [self.tags[tag] for tag in self.choose(words, map(self.options, entries), weights)]
        return [upos for upos, _ in pairs], [xpos for _, xpos in pairs]

    def episode(self, example: Example) -> Labelling:
        gold = example["gold"]
        listed = zip(map(self.options, example["entries"]), gold, strict=True)
        options = [options if tag in options else self._any for options, tag in listed]
        return Labelling(words_of(example), self._templates, options, gold)

    def evaluate(self, example: Example, weights: Weights) -> tuple[int, int, int]:
        tags = self.choose(words_of(example), map(self.options, example["entries"]), weights)
        right = sum(tag == gold for tag, gold in zip(tags, example["gold"], strict=True))
        return right, len(tags), len(tags)

    def options(self, entry: str) -> bytes:
        """The numbers of the pairs that a word with this entry may get."""
        return read_entry(entry).options or self._any

    def choose(self, words: Words, options: Iterable[bytes], weights: AnyWeights) -> bytes:
        """The number of each word's pair, among `tags`."""
        tags: bytes = decode(Labelling(words, self._templates, list(options)), weights)
        return tags
