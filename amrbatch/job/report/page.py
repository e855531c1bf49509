"""Putting the report together, and writing it."""

import logging
from collections.abc import Sequence
from pathlib import Path

from amrbatch.amr.drawing.svg import to_svg
from amrbatch.amr.notation import to_penman
from amrbatch.errors import InputError
from amrbatch.job.report import tables
from amrbatch.job.report.charts import draw, look_of
from amrbatch.job.report.history import read_histories
from amrbatch.job.report.parses import worst_parses
from amrbatch.job.report.series import sections
from amrbatch.job.report.templates import render_page
from amrbatch.job.runner.folder import REPORT
from amrbatch.store.files import open_output

logger = logging.getLogger(__name__)


def render_report(folders: Sequence[Path]) -> bytes:
    """The page, in UTF-8."""
    runs = read_histories(folders)
    return render_page(
        "report/page.html.jinja",
        runs=runs,
        scores=tables.score_rows(runs),
        facts=tables.fact_rows(runs),
        notes=tables.notes(runs),
        settings=tables.setting_rows(runs),
        times=tables.time_rows(runs),
        sections=sections(runs),
        worst=[*map(worst_parses, runs)],
        draw=draw,
        look_of=look_of,
        to_svg=to_svg,
        to_penman=to_penman,
        width_of=_width_of,
    )


def _width_of(svg: str) -> str:
    return svg.partition(' width="')[2].partition('"')[0]


def write_report(folders: Sequence[Path], path: Path | None = None) -> Path:
    """Returns where it went: by default into the folder of one run, or the working folder for several."""
    path = path or (folders[0] / REPORT if len(folders) == 1 else Path(REPORT))
    if path.is_dir():
        raise InputError("this is a folder; -o takes the name of a file", path)
    page = render_report(folders)
    with open_output(path) as file:
        file.write(page)
    return path


def report_or_warn(folder: Path) -> None:
    """For the end of a run, which has its model whether or not it gets a report. Close its cache first."""
    try:
        write_report([folder])
    except Exception as error:
        reason = str(error) or type(error).__name__
        logger.warning("%s was not written (%s); try amrbatch report %s", REPORT, reason, folder)
