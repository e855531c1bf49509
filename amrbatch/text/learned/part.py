"""What the learned parts share. Each is a `Task` of the engine, and its examples are mappings of lists."""

from collections.abc import Callable, Mapping
from typing import Any

from amrbatch.learn.coded import CodedWeights
from amrbatch.learn.weights import Weights
from amrbatch.store.shapes import checked_names
from amrbatch.text.learned.lexicon import read_entry
from amrbatch.text.learned.words import Word, Words

Example = Mapping[str, Any]
"""`words` and their lexicon `entries`; then what earlier parts have predicted; and the `gold` answer."""

AnyWeights = Weights | CodedWeights


class Part:
    """`design` is all of a part but its weights, as plain data: its templates, and its labels."""

    def __init__(self, design: Mapping[str, Any]) -> None:
        self.design = design

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.design,)

    def size(self, example: "Example") -> int:
        return len(example["words"])

    def _template_names(self, key: str) -> list[str]:
        return checked_names(self.design[key], "the feature templates")


def word_of(form: str, entry: str) -> Word:
    word = Word(form)
    likely, tags, _ = read_entry(entry)
    word.fill("likely", likely)
    word.fill("tags", tags)
    return word


def words_of(example: Example, describe: Callable[[str, str], Word] = word_of) -> Words:
    """The table of all that is known of an example, which leaves out its gold answer."""
    words = Words([describe(*known) for known in zip(example["words"], example["entries"], strict=True)])
    for column in ("gap", "upos", "xpos", "lemma"):
        if column in example:
            words.fill(column, example[column])
    return words
