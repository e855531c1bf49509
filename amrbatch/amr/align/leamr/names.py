"""Where in a sentence a name may be. Each finder takes the name's parts and the words, all `squashed`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from amrbatch.amr.align.english import DEMONYMS
from amrbatch.amr.align.morphology import looks_like
from amrbatch.amr.word import Window
from amrbatch.text.tokens import is_markup

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


@lru_cache(maxsize=1 << 14)
def squashed(text: str) -> str:
    """Only the letters and digits, by which names are compared however they were tokenised."""
    return "" if is_markup(text) else _NOT_ALPHANUMERIC.sub("", text.lower())


def spelled(parts: list[str], letters: list[str]) -> Iterator[Window]:
    name = "".join(parts)
    for start, text in enumerate(letters):
        end = start + 1
        while text and end < len(letters) and len(text) < len(name) and name.startswith(text):
            text += letters[end]
            end += 1
        if text and text == name:
            yield start, end


def resembling(parts: list[str], letters: list[str]) -> Iterator[Window]:
    """Word for word by prefix or as a demonym, or all in one word by initials."""
    initials = "".join(part[:1] for part in parts)
    for start, text in enumerate(letters):
        others = letters[start : start + len(parts)]
        if text and len(others) == len(parts) and all(map(looks_like, parts, others)):
            yield start, start + len(parts)
        elif len(parts) > 1 and text == initials:
            yield start, start + 1


def in_part(parts: list[str], letters: list[str]) -> Iterator[Window]:
    """One word of the name, or the name inside a word, as in "pERK"."""
    for word, text in enumerate(letters):
        if any(
            text in DEMONYMS.get(part, ())
            or (len(part) > 2 and (part in text or (len(text) > 3 and looks_like(part, text))))
            for part in parts
            if part not in ("the", "and")
        ):
            yield word, word + 1
