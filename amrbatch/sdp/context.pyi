from collections.abc import Iterable, Sequence
from typing import Protocol

TRAITS: tuple[str, ...]
PAIR_TRAITS: tuple[str, ...]
SYNTACTIC: frozenset[str]

class _Word(Protocol):
    @property
    def text(self) -> str: ...
    @property
    def head(self) -> int: ...

class Context:
    def __new__(
        cls,
        words: Sequence[_Word],
        notes: Sequence[tuple[str, str, str, str]] | None = None,
        roles: tuple[Iterable[tuple[int, int, str]], Iterable[tuple[int, str]]] | None = None,
    ) -> Context: ...
    @property
    def count(self) -> int: ...

def shape_of(text: str) -> str: ...
