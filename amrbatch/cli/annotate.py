"""`amrbatch annotate`."""

import sys
from pathlib import Path

import click

from amrbatch.cli.options import PATH


@click.command("annotate")
@click.argument("file", default="-", type=click.Path(allow_dash=True))
@click.option(
    "--from",
    "layout",
    type=click.Choice(["lines", "text"]),
    default="lines",
    show_default=True,
    help="One sentence a line, or running text.",
)
@click.option(
    "--model",
    type=PATH,
    metavar="PATH",
    help="A run folder or a model file.  [default: the shipped annotator]",
)
def command(file: str, layout: str, model: Path | None) -> None:
    """Give text its tags, lemmas, names and trees, as CoNLL-U."""
    from amrbatch.job.loading import load_annotator
    from amrbatch.text.annotating import annotate_lines
    from amrbatch.text.decoding import read_lines

    annotator = load_annotator(model)
    for block in annotate_lines(annotator, read_lines(file), running_text=layout == "text"):
        sys.stdout.buffer.write(block.encode())
        sys.stdout.buffer.flush()
