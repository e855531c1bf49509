"""`amrbatch report`."""

from pathlib import Path

import click

from amrbatch.cli.options import PATH


@click.command("report")
@click.argument("folders", metavar="DIR...", nargs=-1, required=True, type=PATH)
@click.option(
    "-o",
    "--output",
    type=PATH,
    metavar="FILE.html",
    help="- is standard output.  [default: DIR/report.html, or ./report.html for several runs]",
)
def command(folders: tuple[Path, ...], output: Path | None) -> None:
    """Write an HTML page on a run, or compare several."""
    from amrbatch.job.report.page import render_report, write_report

    if output == Path("-"):
        click.echo(render_report(folders))
    else:
        click.echo(f"report: {write_report(folders, output)}")
