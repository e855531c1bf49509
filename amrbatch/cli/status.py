"""`amrbatch status`."""

import json
from pathlib import Path

import click


@click.command("status")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(folder: Path, as_json: bool) -> None:
    """Show how a run stands: its stage, time left and scores."""
    from amrbatch.job.inspection.status import describe_status, read_status

    status = read_status(folder)
    click.echo(json.dumps(status) if as_json else "\n".join(describe_status(status)))
