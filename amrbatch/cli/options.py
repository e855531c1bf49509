"""The options that several commands have."""

from pathlib import Path

import click

PATH = click.Path(path_type=Path)
FROM_ONE = click.IntRange(min=1)

run_folder = click.argument("folder", metavar="DIR", type=PATH)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
