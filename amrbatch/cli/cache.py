"""`amrbatch cache`: look into, check, export and shrink a run's instance cache."""

import json
import sys
from pathlib import Path

import click

from amrbatch.cli.options import FROM_ONE, PATH, json_flag, run_folder


@click.group("cache")
def command() -> None:
    """Inspect, check, export or shrink a run's instance cache.

    All but compact only read, and are safe during a run.
    """


@command.command()
@run_folder
@json_flag
def stats(folder: Path, as_json: bool) -> None:
    """Count instances, costs and alpha drops, by iteration."""
    from amrbatch.job.inspection.stats import cache_stats, describe_stats

    result = cache_stats(folder)
    click.echo(json.dumps(result) if as_json else "\n".join(describe_stats(result)))


@command.command()
@run_folder
@click.option("--sentence", type=FROM_ONE, metavar="N", help="Its place in the training set.  [default: 1]")
@click.option("--id", "sentence_id", metavar="ID", help="Or its ::id.")
@click.option("--iteration", type=FROM_ONE, metavar="N", help="[default: the last]")
@click.option("--step", type=FROM_ONE, metavar="N", help="Only this step of the roll-in.")
@click.option(
    "--dropped", is_flag=True, help="Only what the alpha-bound dropped; by default, in all sentences."
)
@click.option("--features/--no-features", default=None, help="[default: shown, except with --dropped]")
@json_flag
def show(
    folder: Path,
    sentence: int | None,
    sentence_id: str | None,
    iteration: int | None,
    step: int | None,
    dropped: bool,
    features: bool | None,
    as_json: bool,
) -> None:
    """Show a sentence's states, actions, costs and features."""
    from amrbatch.job.inspection.states import Selection, show_states

    if sentence is not None and sentence_id is not None:
        raise click.UsageError("give either --sentence or --id")
    features = not dropped if features is None else features
    selection = Selection(sentence, sentence_id, iteration, step, dropped, features)
    for line in show_states(folder, selection, as_json=as_json):
        click.echo(line)


@command.command()
@run_folder
@json_flag
def verify(folder: Path, as_json: bool) -> None:
    """Check every checksum, and exit with 1 on damage."""
    from amrbatch.job.inspection.verification import describe_verdict, verify_run

    verdict = verify_run(folder)
    click.echo(json.dumps(verdict) if as_json else "\n".join(describe_verdict(verdict)))
    click.get_current_context().exit(0 if verdict["intact"] else 1)


@command.command()
@run_folder
@click.option("-o", "--output", type=PATH, default="-", metavar="FILE", help="[default: standard output]")
@click.option("--iteration", type=FROM_ONE, metavar="N", help="[default: all that the cache holds]")
@click.option(
    "--format",
    "form",
    type=click.Choice(["jsonl", "vw"]),
    default="jsonl",
    show_default=True,
    help="JSON Lines, or Vowpal Wabbit's csoaa_ldf.",
)
@click.option("--json", "as_json", is_flag=True, help="The same as --format jsonl.")
def export(folder: Path, output: Path, iteration: int | None, form: str, as_json: bool) -> None:
    """Write the instances as JSON Lines or for Vowpal Wabbit."""
    from amrbatch.job.inspection.export import export_instances, write_export

    if as_json and form != "jsonl":
        raise click.UsageError(f"give either --json or --format {form}")
    texts = export_instances(folder, form, iteration)
    if output == Path("-"):
        sys.stdout.writelines(texts)
        sys.stdout.flush()
    else:
        click.echo(f"wrote {write_export(texts, output):,} instances to {output}", err=True)


@command.command()
@run_folder
@click.option("--drop-old", is_flag=True, help="Also remove the iterations that have left the window.")
@json_flag
def compact(folder: Path, drop_old: bool, as_json: bool) -> None:
    """Give unused space back. Refused during a run."""
    from amrbatch.job.inspection.compaction import compact_run, describe_compaction

    result = compact_run(folder, drop_old=drop_old)
    click.echo(json.dumps(result) if as_json else "\n".join(describe_compaction(result)))
