"""Dev Smatch by iteration and by time, as PNG."""

import io
from collections.abc import Sequence
from typing import Any

from amrbatch.job.report.charts import chart_style, look_of
from amrbatch.job.sweep.results import Result

MOST_LINES = 8  # in a panel
_PANEL_INCHES = (5.0, 3.0)
_LEGEND_INCHES = 1.6
_DPI = 110
_COLOURS = 128  # in the file's palette
_MINUTES_FROM = 180  # seconds
_LOG_FROM = 20  # the ratio of the longest run to the shortest

Panel = tuple[str, list[tuple[str, Result]]]  # a title, and the lines with their names


def _panels(results: Sequence[Result]) -> list[Panel]:
    """A panel for each value of the first axes, of as few axes as leaves the panels readable."""
    groups: dict[str, list[tuple[str, Result]]] = {}
    for depth in range(len(results[0].row.labels)):
        groups = {}
        for result in results:
            labels = result.row.labels
            groups.setdefault(", ".join(labels[:depth]), []).append((", ".join(labels[depth:]), result))
        if max(map(len, groups.values())) <= MOST_LINES:
            break
    return [
        (title, lines[start : start + MOST_LINES])
        for title, lines in groups.items()
        for start in range(0, len(lines), MOST_LINES)
    ]


def plot(results: Sequence[Result], *, by_time: bool) -> bytes:
    """At least one row must have a finished run."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

    panels = _panels(results)
    totals = [result.curve[-1].seconds for result in results if result.runs]
    unit, size = ("minutes", 60) if max(totals) >= _MINUTES_FROM else ("seconds", 1)
    is_log = by_time and max(totals) > _LOG_FROM * min(totals) > 0
    label = f"{unit} of training{' (log scale)' if is_log else ''}" if by_time else "iteration"
    columns = min(len(panels), 2)
    rows = -(-len(panels) // columns)
    width, height = _PANEL_INCHES
    with chart_style({"text.parse_math": False}):
        figure = Figure(((width + _LEGEND_INCHES) * columns, height * rows), layout="constrained")
        first = None
        for place, (title, lines) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, place, sharex=first, sharey=first)
            first = first or axes
            axes.set(title=title, xlabel=label, ylabel="dev Smatch")
            drawn: list[Any] = []
            for number, (_, result) in enumerate(lines):
                x = [point.seconds / size if by_time else point.iteration for point in result.curve]
                colour, marker, _ = look_of(number)
                drawn += axes.plot(x, [p.score for p in result.curve], color=colour, marker=marker, ms=4)
            names = [name if result.runs else f"{name} (failed)" for name, result in lines]
            axes.legend(drawn, names, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
            if is_log:
                axes.set_xscale("log")
                axes.xaxis.set(major_locator=LogLocator(subs=(1, 3)), minor_formatter=NullFormatter())
                axes.xaxis.set_major_formatter("{x:g}")
            elif by_time:
                axes.set_xlim(0, 1.04 * max(totals) / size or 1)
            else:
                axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        whole = io.BytesIO()
        figure.savefig(whole, format="png", dpi=_DPI)
    return _with_palette(whole)


def _with_palette(png: io.BytesIO) -> bytes:
    """A chart has few colours, and its file is smaller so."""
    from PIL import Image  # which matplotlib requires

    small = io.BytesIO()
    picture = Image.open(png).convert("RGB").quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    picture.save(small, "png", optimize=True)
    return small.getvalue()
