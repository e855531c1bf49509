"""Paragraphs: the stretches of a text between its blank lines."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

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
