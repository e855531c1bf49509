"""Paragraphs: the stretches of a text between its blank lines."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

WINDOW = 50_000
"""How many characters of a paragraph are split into sentences at a time."""

_LINE_END = r"(?>\r\n|[\r\n])"
_BREAK = re.compile(rf"{_LINE_END}[^\S\r\n]*+{_LINE_END}|\u2029")


def paragraphs_of_text(text: str) -> list[str]:
    r"""
    >>> paragraphs_of_text("One\r\nline\r\n \r\nTwo")
    ['One\r\nline', 'Two']
    """
    return _BREAK.split(text)


def paragraphs_of_lines(lines: Iterable[str]) -> Iterator[str]:
    """Each paragraph as soon as it has ended, with spaces between its lines.

    >>> list(paragraphs_of_lines(["One", "line", " ", "Two"]))
    ['One line', 'Two']
    """
    for has_text, group in groupby(lines, key=lambda line: bool(line.strip())):
        if has_text:
            yield " ".join(group)


def sentences_of_lines(lines: Iterable[str], split: Callable[[str], Iterable[str]]) -> Iterator[str]:
    """The sentences of running text, in constant memory however long a paragraph is.

    The last sentence of a window may be cut short, so it is split again with what follows, unless it
    fills half the window.

    >>> list(sentences_of_lines(["  One, two", "  words", "", "Three"], lambda text: text.split(", ")))
    ['One', 'two words', 'Three']
    """
    for has_text, group in groupby(map(str.strip, lines), key=bool):
        if not has_text:
            continue
        held = ""
        for line in group:
            held = f"{held} {line}" if held else line
            start = 0
            while len(held) - start > WINDOW:
                sentences, used = _whole_sentences(held[start : start + WINDOW], split)
                yield from sentences
                start += used
            held = held[start:]
        yield from split(held)


def _whole_sentences(window: str, split: Callable[[str], Iterable[str]]) -> tuple[list[str], int]:
    """Those that are safe to give out, and how many characters they use up."""
    half = len(window) // 2
    window = window[: window.rfind(" ", half) + 1] or window  # so that no word is cut
    sentences = list(split(window))
    last = window.rfind(sentences[-1]) if sentences else -1
    return (sentences[:-1], last) if last >= half else (sentences, len(window))
