"""`amrbatch parse`."""

import sys
from contextlib import nullcontext
from pathlib import Path

import click

from amrbatch.cli.options import FROM_ONE, PATH
from amrbatch.cli.stopping import resumable, unwinding_on_sigterm


@click.command("parse")
@click.argument("file", default="-", type=click.Path(allow_dash=True, readable=False))
@click.option(
    "--model",
    type=PATH,
    metavar="PATH",
    help="A run folder or a model file.  [default: the shipped English model]",
)
@click.option(
    "-o",
    "--output",
    default="-",
    type=click.Path(allow_dash=True, readable=False),
    metavar="FILE",
    help="Write here. The same command resumes an interrupted job.",
)
@click.option("--workers", type=FROM_ONE, default=1, metavar="N", help="Processes to use.  [default: 1]")
@click.option(
    "--from",
    "layout",
    type=click.Choice(["lines", "text", "amr", "conllu", "jsonl", "sdp"]),
    help="What FILE holds; sdp is of either year.  [default: by its suffix, else lines: one sentence a line]",
)
@click.option(
    "--to",
    type=click.Choice(["penman", "jsonl", "dot", "svg", "sdp", "sdp2014", "conllu"]),
    help="What to write.  [default: penman; for semantic dependencies, by -o's suffix, else as trained]",
)
@click.option("--alignments", is_flag=True, help="Add ::tok, and mark each node with its token as ~e.N.")
@click.option("--skip-invalid", is_flag=True, help="Leave out malformed entries of FILE, and count them.")
def command(
    *,
    file: str,
    model: Path | None,
    output: str,
    workers: int,
    layout: str | None,
    to: str | None,
    alignments: bool,
    skip_invalid: bool,
) -> None:
    """Parse FILE, or standard input, into AMR graphs or semantic dependencies."""
    if alignments and to not in (None, "penman", "jsonl"):
        raise click.UsageError("--alignments goes with --to penman or --to jsonl")
    from amrbatch.amr.formats import Format
    from amrbatch.job.batch import BatchJob, parse_to_file, parse_to_stream
    from amrbatch.job.runner.progress import Lines
    from amrbatch.sdp.files import format_of

    # `amrbatch score` goes by a file's suffix, so semantic dependencies are written as that says.
    written = Format(to, alignments, suggested=format_of(output))
    job = BatchJob(file, model, layout, written, skip_invalid, workers)
    if output == "-":
        with unwinding_on_sigterm() if workers > 1 else nullcontext():
            parse_to_stream(job, sys.stdout.buffer)
    else:
        with resumable():
            parse_to_file(job, Path(output), Lines())
