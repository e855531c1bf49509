"""Sentences as rows of cells, without the padding that editors and spreadsheets leave."""

from collections.abc import Iterator
from pathlib import Path

from amrbatch.text.conllu import read_blocks

Block = list[tuple[int, str]]  # numbered lines

_PADDING = " \0"


def read_unpadded(source: Path | str) -> Iterator[Block]:
    """The lines between blank lines. Inside a comment, spaces are kept."""
    for block in read_blocks(source):
        yield [(number, _unpadded(line)) for number, line in block]


def _unpadded(line: str) -> str:
    r"""
    >>> _unpadded("1\t New York \t_\0\t\t")
    '1\tNew York\t_'
    """
    cells = [line] if line.startswith("#") else line.split("\t")
    return "\t".join(cell.strip(_PADDING) for cell in cells).rstrip("\t" + _PADDING)
