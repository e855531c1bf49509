"""An annotated sentence, and the interface of whatever annotates one."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

ROOT = -1
"""The `head` of the token at the top of a tree."""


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


class Annotator(Protocol):
    """Gives tags, lemmas, names and a Universal Dependencies tree."""

    def split(self, text: str) -> Iterator[str]:
        """Cut running text into sentences."""
        ...

    def annotate(self, texts: Iterable[str]) -> Iterator[Sentence]:
        """Annotate each text, raw or already tokenised, as exactly one sentence."""
        ...
