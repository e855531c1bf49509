"""`amrbatch status`."""

import json
from pathlib import Path

import click

from amrbatch.cli.options import json_flag, run_folder


@click.command("status")
@run_folder
@json_flag
def command(folder: Path, as_json: bool) -> None:
    """Show how a run stands: its stage, time left and scores."""
    from amrbatch.job.inspection.status import describe_status, read_status

    status = read_status(folder)
    click.echo(json.dumps(status) if as_json else "\n".join(describe_status(status)))
