"""The command line. Each command lives in the module of its name, which is imported only when needed."""

import logging
import os
import sys
from importlib import import_module

import click

from amrbatch import __version__
from amrbatch.errors import AmrbatchError, InputError

COMMANDS = (
    "run",
    "status",
    "cache",
    "report",
    "sweep",
    "parse",
    "score",
    "annotate",
    "align",
    "serve",
    "data",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"amrbatch.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except AmrbatchError as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(2 if isinstance(error, InputError) else 1)
        except BrokenPipeError:
            # The reader has all that it wants. Keep Python from failing again as it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            click.echo(f"error: {place}{error.strerror or error}", err=True)
            bad_path = (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError)
            ctx.exit(2 if isinstance(error, bad_path) else 1)


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time, because a progress display replaces sys.stderr while it is live.
        print(f"warning: {record.getMessage()}", file=sys.stderr)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="amrbatch", message="%(prog)s %(version)s")
def main() -> None:
    """Train and run AMR parsers on an ordinary CPU."""
    # Nothing here multiplies matrices, and NumPy's idle threads would spin while the command starts.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logging.getLogger("amrbatch").handlers = [_Warnings(logging.WARNING)]
