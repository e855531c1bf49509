"""`amrbatch sweep`."""

from pathlib import Path

import click

from amrbatch.cli.options import FROM_ONE, PATH
from amrbatch.cli.stopping import resumable
from amrbatch.errors import AmrbatchError


@click.command("sweep")
@click.argument("sweep_file", metavar="SWEEP.yaml", type=PATH)
@click.option(
    "--out",
    type=PATH,
    default="runs/sweeps",
    metavar="DIR",
    help="Sweeps with the same folder share their runs.  [default: runs/sweeps]",
)
@click.option("--set", "settings", multiple=True, metavar="KEY=VALUE", help="Override a key of every job.")
@click.option("--seed", "seeds", multiple=True, type=int, metavar="N", help="Replace the seeds; repeatable.")
@click.option("--jobs", type=FROM_ONE, default=1, metavar="N", help="Runs at a time.  [default: 1]")
@click.option("--keep-cache", is_flag=True, help="Keep the instances and checkpoints of finished runs.")
def command(
    sweep_file: Path,
    out: Path,
    settings: tuple[str, ...],
    seeds: tuple[int, ...],
    jobs: int,
    keep_cache: bool,
) -> None:
    """Run a grid of jobs, or resume it, and compare them."""
    click.get_current_context().with_resource(resumable())
    from amrbatch.job.keys.jobfile import parse_settings
    from amrbatch.job.runner.progress import on_standard_error
    from amrbatch.job.sweep.running import run_sweep
    from amrbatch.job.sweep.sweepfile import read_sweep

    sweep = read_sweep(sweep_file, parse_settings(settings), seeds)
    written = run_sweep(sweep, out, on_standard_error(), jobs, keep_cache)
    click.echo(written.markdown, nl=False)
    click.echo(f"report: {written.report}", err=True)
    if written.failures:
        raise AmrbatchError(f"{len(written.failures)} of the runs failed; the same command tries them again")
