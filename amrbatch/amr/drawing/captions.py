"""The text over a drawing of a parse."""

import re
import textwrap

COLUMNS = 100
_MOST_LINES = 8
# What XML forbids, with the other control characters and those that turn the direction of text.
_UNSHOWABLE = re.compile("[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def caption(sentence_id: str, sentence: str, failure: str | None) -> list[str]:
    r"""A few short lines. The end of a very long sentence is left off.

    >>> caption("7", "Go\thome.", "no reason")
    ['7: Go home.', 'fallback: no reason']
    """
    return _wrapped(f"{sentence_id}: {sentence}") + (_wrapped(f"fallback: {failure}") if failure else [])


def showable(text: str) -> str:
    return _UNSHOWABLE.sub("\ufffd", text)


def _wrapped(text: str) -> list[str]:
    opening = " ".join(text[: 2 * COLUMNS * _MOST_LINES].split())
    return textwrap.wrap(showable(opening), COLUMNS, max_lines=_MOST_LINES, placeholder=" …")
