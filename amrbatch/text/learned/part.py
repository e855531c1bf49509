"""What the learned parts share. Each is a `Task` of the engine, and its examples are mappings of lists."""

from collections.abc import Mapping
from typing import Any

from amrbatch.learn.templates import Templates
from amrbatch.store.shapes import checked_names
from amrbatch.text.learned.lexicon import read_entry
from amrbatch.text.learned.words import Words

Example = Mapping[str, Any]
"""`words` and their lexicon `entries`; then what earlier parts have predicted; and the `gold` answer."""


class Part:
    """`design` is all of a part but its weights, as plain data: its templates, and its labels."""

    def __init__(self, design: Mapping[str, Any]) -> None:
        self.design = design

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.design,)

    def size(self, example: "Example") -> int:
        return len(example["words"])

    def _compile(self, key: str, atoms: Mapping[str, int]) -> Templates:
        return Templates(checked_names(self.design[key], "the feature templates"), atoms)


def words_of(example: Example) -> Words:
    """The table of all that is known of an example, which leaves out its gold answer."""
    words = Words(example["words"])
    entries = [read_entry(entry) for entry in example["entries"]]
    words.fill("likely", [entry.likely for entry in entries])
    words.fill("tags", [entry.tags for entry in entries])
    fill_known(words, example)
    return words


def fill_known(words: Words, known: Example) -> None:
    for column in ("gap", "upos", "xpos", "lemma"):
        if column in known:
            words.fill(column, known[column])
