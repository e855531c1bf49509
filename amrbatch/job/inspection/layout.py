"""Plain text for people: aligned columns, and lines with a label."""

from collections.abc import Iterable, Iterator, Sequence

WIDTH = 110
_LABEL_WIDTH = 11


def columns(rows: Sequence[Sequence[str]], left: int = 0) -> Iterator[str]:
    """The first `left` columns are flush left. A column with nothing under its heading is left out.

    >>> list(columns([["part", "n", "note"], ["tagger", "12", ""]], left=1))
    ['part     n', 'tagger  12']
    """
    widths = {
        place: max(map(len, column))
        for place, column in enumerate(zip(*rows, strict=True))
        if any(column[1:])
    }
    for row in rows:
        cells = (f"{row[place]:{'<' if place < left else '>'}{width}}" for place, width in widths.items())
        yield "  ".join(cells).rstrip()


def labelled(label: str, text: str) -> str:
    return f"{label:<{_LABEL_WIDTH - 1}} {text}"


def wrapped(label: str, items: Iterable[str], gap: str = " ") -> Iterator[str]:
    """Like `labelled`, over as many lines as it takes. No item is split."""
    line = ""
    for item in items:
        if line and _LABEL_WIDTH + len(line) + len(gap) + len(item) > WIDTH:
            yield labelled(label, line)
            label = line = ""
        line += gap + item if line else item
    if line:
        yield labelled(label, line)


def figure(value: float | None, form: str = ",") -> str:
    """
    >>> figure(1711), figure(0.25, ".1%"), figure(None)
    ('1,711', '25.0%', '-')
    """
    return "-" if value is None else format(value, form)
