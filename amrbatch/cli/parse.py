"""`amrbatch parse`."""

from pathlib import Path
from typing import TextIO

import click


@click.command("parse")
@click.argument("file", default="-", type=click.Path(allow_dash=True))
@click.option("--model", required=True, type=click.Path(path_type=Path), help="A run folder or a model file.")
@click.option(
    "-o", "--output", default="-", type=click.File("w", encoding="utf-8", lazy=True), metavar="FILE"
)
def command(file: str, model: Path, output: TextIO) -> None:
    """Parse sentences, one on each line, into AMR graphs."""
    from amrbatch.job.loading import load_parser
    from amrbatch.text.decoding import read_lines

    parser = load_parser(model)
    for number, line in enumerate(read_lines(file), 1):
        if line.strip():
            output.write(parser.parse(line).penman(str(number), line.strip()) + "\n\n")
