"""Whether a file is meant to be AMR. One that is not gets an error that says what it looks like."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from amrbatch.errors import InputError
from amrbatch.text.decoding import read_lines, source_name

_LINES_TO_FIND_A_GRAPH = 1000
_SIGN_OF_AMR = re.compile(r"\s*(#\s*::\w|\(\s*[^\s()/]+\s*(/|$))")
_OTHER_FORMATS = (
    (re.compile(r"\s*<[!?a-zA-Z]"), "a web page or XML"),
    (re.compile(r'\s*(\{|\[\s*([{"\[]|$))'), "JSON"),
    (re.compile(r"\d+(\t[^\t]*){9}$"), "CoNLL-U"),
    (re.compile(r"version \S+git-lfs"), "a Git LFS pointer"),
    (re.compile(r"\s*\(\s*\(?[A-Z]+\s*\("), "a treebank"),
)


def amr_lines(file: Path) -> Iterator[str]:
    """The lines of a file, once its opening shows that it is meant to be AMR."""
    lines = read_lines(file)
    opening: list[str] = []
    first: tuple[int, str] | None = None
    for number, line in enumerate(lines, 1):
        opening.append(line)
        # After so many comments and blank lines, no more are held back for the sake of a better message.
        if _SIGN_OF_AMR.match(line) or (first is None and number >= _LINES_TO_FIND_A_GRAPH):
            return chain(opening, lines)
        if first is None and line.strip() and not line.lstrip().startswith("#"):
            first = number, _guess_format(line)
        if first and (first[1] != "plain text" or number >= _LINES_TO_FIND_A_GRAPH):
            break
    if first is None:
        return iter(())
    expected = "expected AMR graphs in PENMAN notation, such as (s / sleep-01 :ARG0 (c / cat))"
    raise InputError(f"this looks like {first[1]}; {expected}", source_name(file), first[0])


def _guess_format(line: str) -> str:
    return next((name for pattern, name in _OTHER_FORMATS if pattern.match(line)), "plain text")
