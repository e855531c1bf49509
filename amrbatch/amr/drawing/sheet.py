"""Any number of captioned drawings, one under another, as one SVG file.

A panel is one line of text that does not know its place, so panels can be made apart and kept in a file.
The sheet's size comes first in it, so it is put together when the last panel is there.
"""

import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import IO
from unicodedata import east_asian_width

from amrbatch.amr.drawing.svg import to_svg
from amrbatch.amr.graph import Graph

_SIZE = re.compile(r'<svg [^>]*?width="(\d+)" height="(\d+)"')
_FONT, _LINE, _MARGIN, _GAP = 13, 18, 8, 24
_EMS_PER_LETTER = 0.61


def panel(graph: Graph, caption: Sequence[str]) -> str:
    drawing = to_svg(graph).replace("\n", "")
    width, height = _size(drawing)
    width = max([width, *(_width(line) + 2 * _MARGIN for line in caption)])
    top = _LINE * len(caption) + _MARGIN
    texts = "".join(
        f'<text x="{_MARGIN}" y="{_LINE * row}">{escape(line)}</text>' for row, line in enumerate(caption, 1)
    )
    return (
        f'<svg width="{width}" height="{top + height + _GAP}">'
        f'<g class="caption" font-family="monospace" font-size="{_FONT}" fill="#1c2430">{texts}</g>'
        f'<g transform="translate(0 {top})">{drawing}</g></svg>\n'
    )


def sheet(panels: IO[bytes]) -> Iterator[bytes]:
    """`panels` is read twice, from its start."""
    width, height = 1, 0
    panels.seek(0)
    for line in panels:
        across, down = _size(line.decode())
        width, height = max(width, across), height + down
    height = max(height, 1)
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">\n<rect width="{width}" height="{height}" fill="#fff"/>\n'
    ).encode()
    top = 0
    panels.seek(0)
    for line in panels:
        yield b'<svg y="%d"' % top + line.removeprefix(b"<svg")
        top += _size(line.decode())[1]
    yield b"</svg>\n"


def _size(svg: str) -> tuple[int, int]:
    match = _SIZE.match(svg)
    assert match
    return int(match[1]), int(match[2])


def _width(line: str) -> int:
    return round(_FONT * sum(1.25 if east_asian_width(each) in "WF" else _EMS_PER_LETTER for each in line))
