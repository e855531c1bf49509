"""An annotated sentence, and the interface of whatever annotates one."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, Protocol

ROOT = -1
"""The `head` of the token at the top of a tree."""
OUTSIDE = "O"
"""The `entity` of a token that is in no name."""


class Token(NamedTuple):
    """A syntactic word. `start` and `end` are character offsets into its sentence's text."""

    text: str
    start: int
    end: int
    lemma: str
    upos: str
    xpos: str
    entity: str  # "O", or "B-" or "I-" before a type such as PER, LOC or ORG
    head: int  # the index of another token of the sentence, or ROOT
    deprel: str


class Sentence(NamedTuple):
    """A text and its tokens, which form one tree unless there are none."""

    text: str
    tokens: tuple[Token, ...]


def spans_of_words(words: Sequence[str], written: str, start: int) -> list[tuple[int, int]]:
    """Of the words of one written token. If they do not spell it, each gets the whole of it.

    >>> spans_of_words(["ca", "n't"], "can't", 2), spans_of_words(["de", "el"], "del", 0)
    ([(2, 4), (4, 7)], [(0, 3), (0, 3)])
    """
    if "".join(words) != written:
        return [(start, start + len(written))] * len(words)
    return list(pairwise(accumulate(map(len, words), initial=start)))


class Annotator(Protocol):
    """Gives tags, lemmas, names and a Universal Dependencies tree."""

    def split(self, text: str) -> Iterator[str]:
        """Cut running text into sentences."""
        ...

    def annotate(self, texts: Iterable[str]) -> Iterator[Sentence]:
        """Annotate each text, raw or already tokenised, as exactly one sentence."""
        ...
