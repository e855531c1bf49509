"""`amrbatch align`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from amrbatch.cli.options import FROM_ONE, PATH
from amrbatch.cli.stopping import resumable

if TYPE_CHECKING:
    from amrbatch.amr.align.scoring import Row


@click.command("align")
@click.argument("corpus")
@click.option(
    "--method", type=click.Choice(["leamr", "rules"]), default="leamr", show_default=True, help="The aligner."
)
@click.option("--model", type=PATH, metavar="PATH", help="A fitted aligner.  [default: the shipped one]")
@click.option("--train", is_flag=True, help="First fit LEAMR to CORPUS, in the run folder PREFIX.aligner.")
@click.option(
    "--to",
    type=click.Choice(["leamr", "jamr", "isi", "html"]),
    default="leamr",
    show_default=True,
    help="Three JSON files, PREFIX.jamr.amr, PREFIX.isi.amr or PREFIX.html.",
)
@click.option(
    "-o", "--output", "prefix", type=PATH, metavar="PREFIX", help="How the names of the files begin."
)
@click.option("--read", metavar="SOURCE", help="Take these alignments instead of making any.")
@click.option("--gold", metavar="SOURCE", help="Score against these alignments.")
@click.option("--json", "as_json", is_flag=True, help="Print the scores as one JSON object.")
@click.option("--workers", type=FROM_ONE, metavar="N", help="[default: 1, and every core for --train]")
@click.option("--skip-invalid", is_flag=True, help="Leave out malformed graphs, and count them.")
def command(corpus: str, prefix: Path | None, **options: Any) -> None:
    """Align the graphs of CORPUS to their tokens.

    CORPUS is a file, a folder, a named corpus or -. A SOURCE is the prefix of LEAMR's JSON files, a copy of
    CORPUS with ~e.N or ::alignments, or the word 'inline' for those of CORPUS itself.
    """
    _check(corpus, prefix, **options)
    from amrbatch.amr.align import files
    from amrbatch.job import aligning
    from amrbatch.job.runner.progress import on_standard_error

    progress = on_standard_error()
    entries = aligning.read_entries(corpus, options["skip_invalid"])
    if prefix:
        files.refuse_to_replace(entries, prefix, options["to"])
    gold = files.read_alignments(entries, options["gold"]) if options["gold"] else []
    model = options["model"]
    if options["train"]:
        with resumable():
            model = aligning.fit(
                corpus, Path(f"{prefix}.aligner"), options["workers"], options["skip_invalid"], progress
            )
    if options["read"]:
        aligned = files.read_alignments(entries, options["read"])
    else:
        wanted = entries if prefix else [each.entry for each in gold]
        work = aligning.make_work(options["method"], model)
        aligned = aligning.align_entries(wanted, work, options["workers"] or 1, progress)
    for path in files.write_alignments(aligned, prefix, options["to"]) if prefix else ():
        progress.say(f"wrote {path}")
    if gold:
        click.echo((_as_json if options["as_json"] else _as_text)(aligning.score(aligned, gold), len(gold)))


def _check(corpus: str, prefix: Path | None, **options: Any) -> None:
    if not prefix and (options["train"] or not options["gold"]):
        raise click.UsageError("say where to write with -o PREFIX")
    if prefix and prefix.name in ("", "-", ".."):
        raise click.UsageError("-o takes the start of file names, such as out/dev")
    if sum(bool(options[name]) for name in ("train", "model", "read")) > 1:
        raise click.UsageError("give only one of --train, --model and --read")
    if options["train"] and (options["method"] != "leamr" or corpus == "-"):
        raise click.UsageError(
            "--train goes with --method leamr, and with a corpus that is not standard input"
        )
    if options["as_json"] and not options["gold"]:
        raise click.UsageError("--json prints the scores of --gold; add that")


def _as_json(rows: "dict[str, Row]", graphs: int) -> str:
    fields = {
        name: {
            **row._asdict(),
            **{key: getattr(row, key)._asdict() for key in ("exact", "partial", "spans")},
        }
        for name, row in rows.items()
    }
    return json.dumps({"graphs": graphs, **fields})


def _as_text(rows: "dict[str, Row]", graphs: int) -> str:
    titles = ("Exact P", "R", "F1", "Partial P", "R", "F1", "Spans F1", "Coverage", "Gold")
    lines = [f"{f'{graphs} graphs':24}" + "".join(f"{title:>10}" for title in titles)]
    for name, row in rows.items():
        shares = (*row.exact, *row.partial, row.spans.f1, row.coverage)
        lines.append(
            f"{name.capitalize():24}" + "".join(f"{100 * share:10.2f}" for share in shares) + f"{row.gold:10}"
        )
    return "\n".join(lines)
