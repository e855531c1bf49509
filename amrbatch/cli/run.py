"""`amrbatch run`."""

import shlex
from pathlib import Path

import click

from amrbatch.cli.options import FROM_ONE, PATH
from amrbatch.cli.stopping import resumable


@click.command("run")
@click.argument("job_file", metavar="JOB.yaml", type=PATH)
@click.option("--out", type=PATH, metavar="DIR", help="The run folder.  [default: runs/<job name>]")
@click.option("--corpus", metavar="NAME", help="A named corpus, or the folder of an LDC release.")
@click.option("--train", type=PATH, metavar="FILE", help="Training data: a file, or a folder of files.")
@click.option("--dev", type=PATH, metavar="FILE", help="The data on which the best iteration is chosen.")
@click.option("--test", type=PATH, metavar="FILE", help="Data that is scored once, at the end.")
@click.option("--workers", type=FROM_ONE, metavar="N", help="[default: one for each core]")
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="Override a key of the job.")
@click.option("--fresh", is_flag=True, help="Start over instead of resuming.")
def command(
    job_file: Path,
    out: Path | None,
    corpus: str | None,
    train: Path | None,
    dev: Path | None,
    test: Path | None,
    workers: int | None,
    settings: tuple[str, ...],
    fresh: bool,
) -> None:
    """Train a model, or resume its run."""
    click.get_current_context().with_resource(resumable())
    from amrbatch.job.keys.jobfile import parse_settings, read_job
    from amrbatch.job.runner.progress import on_standard_error
    from amrbatch.job.running import run_job

    if corpus and (train or dev or test):
        raise click.UsageError("give either --corpus, or --train and --dev")
    options = {"corpus": corpus, "train": train, "dev": dev, "test": test, "workers": workers}
    given = {key: value for key, value in options.items() if value is not None}
    job = read_job(job_file, parse_settings(settings) | given)
    folder = out or Path("runs", job.name)
    outcome = run_job(job, folder, fresh=fresh, progress=on_standard_error())

    for name, score in outcome.scores.items():
        click.echo(f"{name}: {score:.4f}")
    for note in outcome.notes:
        click.echo(note)
    click.echo(f"model: {outcome.model}")
    if outcome.command:
        use = shlex.join(["amrbatch", outcome.command, "--model", str(folder)])
        example = (
            f"{use} CORPUS -o PREFIX"
            if outcome.command == "align"
            else f'echo "The boy wants to go." | {use}'
        )
        click.echo(f"try it: {example}")
