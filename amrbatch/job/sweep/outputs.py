"""Writing a sweep's table, plots and report, each named after the sweep."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from amrbatch.job.report.tables import setting_rows
from amrbatch.job.report.templates import render_page
from amrbatch.job.sweep import table
from amrbatch.job.sweep.plots import plot
from amrbatch.job.sweep.results import Result
from amrbatch.job.sweep.sweepfile import Sweep
from amrbatch.store.files import write_whole


class Written(NamedTuple):
    markdown: str
    report: Path
    failures: Mapping[Path, str]


def write_outputs(
    sweep: Sweep, results: Sequence[Result], failures: Mapping[Path, str], out: Path
) -> Written:
    def write(ending: str, content: str | bytes) -> Path:
        path = out / f"{sweep.name}{ending}"
        write_whole(path, content.encode(errors="replace") if isinstance(content, str) else content)
        return path

    figures = table.figures(sweep, results)
    cells = table.cells(sweep, figures)
    markdown = table.to_markdown(cells)
    write(".csv", table.to_csv(figures))
    write(".md", markdown)
    runs = [run for result in results for run in result.runs]
    plots = {}
    for by in ("iteration", "time"):
        if runs:
            png = plot(results, by_time=by == "time")
            write(f"-by-{by}.png", png)
            plots[by] = b64encode(png).decode()
        else:
            (out / f"{sweep.name}-by-{by}.png").unlink(missing_ok=True)
    page = render_page(
        "sweep/page.html.jinja",
        sweep=sweep,
        cells=cells,
        results=results,
        runs=runs,
        failures=failures,
        plots=plots,
        shared=[row for row in setting_rows(runs) if not row.differs and row.name != "name"],
    )
    return Written(markdown, write(".html", page), failures)
