"""Charts as inline SVG. Titles and the legend are the page's, so no text of the user's comes here."""

import io
import re
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from amrbatch.job.report.series import ITERATION, Chart

_COLOURS = ("#0b6bb0", "#d55e00", "#00916a", "#b4529b", "#b88a00", "#444444", "#4aa8dd", "#7a4a21")
# matplotlib's name for each, and the character for the legend. With the colours they tell 40 runs apart.
_MARKERS = (("o", "●"), ("s", "■"), ("^", "▲"), ("D", "◆"), ("v", "▼"))
_INCHES = (4.6, 2.6)
_AXES = (0.15, 0.18, 0.82, 0.79)  # fixed, since a layout engine would draw each chart twice
_MOST_MARKERS = 30
_STYLE = {
    "svg.fonttype": "none",
    "font.size": 9,
    "axes.grid": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#98a2b3",
    "axes.labelcolor": "#475467",
    "axes.formatter.useoffset": False,
    "grid.color": "#eaecf0",
    "xtick.color": "#475467",
    "ytick.color": "#475467",
}
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
# The ids of groups would repeat from chart to chart, and the style sheet would reach the whole page.
_PAGE_WIDE = re.compile(r'(?<=<g) id="[^"]*"|<style.*?</style>', re.DOTALL)


class Look(NamedTuple):
    colour: str
    marker: str
    symbol: str


def look_of(run: int) -> Look:
    return Look(_COLOURS[run % len(_COLOURS)], *_MARKERS[run % len(_MARKERS)])


def chart_style(more: dict[str, Any]) -> AbstractContextManager[None]:
    """The same look, whatever the user's matplotlibrc says."""
    import matplotlib

    # To name a backend, even the default, would load pyplot.
    style: Any = {name: value for name, value in matplotlib.rcParamsDefault.items() if name != "backend"}
    return matplotlib.rc_context(style | _STYLE | more)


def draw(chart: Chart, key: str) -> str:
    """The ids in the drawing are made from `key`, so each chart of a page needs its own."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    with chart_style({"svg.hashsalt": key}):
        figure = Figure(figsize=_INCHES)
        axes = figure.add_axes(_AXES, xlabel=chart.x.label, ylabel=chart.y.label)
        for run, values in chart.y.values.items():
            colour, marker, _ = look_of(run)
            every = len(values) // _MOST_MARKERS + 1
            axes.plot(
                chart.x.values[run], values, color=colour, marker=marker, ms=4, markevery=every, clip_on=False
            )
        is_count = chart.x.label == ITERATION
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_count, min_n_ticks=1))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        if not is_count:
            axes.set_xlim(0, 1.04 * max(map(max, chart.x.values.values())) or 1)
        if chart.is_score:
            low, high = axes.get_ylim()
            axes.set_ylim(max(low, 0), min(high, 1))
        else:
            axes.set_ylim(0, 1.08 * max(map(max, chart.y.values.values())) or 1)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata=_NO_METADATA)
    svg = text.getvalue()
    return _PAGE_WIDE.sub("", svg[svg.index("<svg") :])
