"""`amrbatch serve`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from amrbatch.cli.options import FROM_ONE, PATH
from amrbatch.serve.settings import TOKEN_VARIABLE, Limits, read_token, require_extra

_DEFAULTS = Limits()


def _limit(name: str, default: int, meaning: str) -> Callable[[Any], Any]:
    return click.option(name, default=default, type=FROM_ONE, metavar="N", help=meaning)


@click.command("serve", context_settings={"show_default": True})
@click.option(
    "--model",
    type=PATH,
    help="A run folder or a model file, in place of the shipped English model.",
)
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Where to listen.")
@click.option("--port", default=8000, type=click.IntRange(0, 65535), metavar="N", help="0 takes a free one.")
@click.option(
    "--token-file",
    type=PATH,
    help=f"Require the bearer token in this file. Without it, that in ${TOKEN_VARIABLE}, if it is set.",
)
@_limit("--max-body-bytes", _DEFAULTS.body_bytes, "A larger request gets 413.")
@_limit("--max-sentences", _DEFAULTS.sentences, "A request with more gets 413.")
@_limit("--max-queue", _DEFAULTS.queue, "Requests in hand at once. A further one gets 503.")
def command(
    model: Path | None,
    host: str,
    port: int,
    token_file: Path | None,
    max_body_bytes: int,
    max_sentences: int,
    max_queue: int,
) -> None:
    """Parse over HTTP, with a page to try it on."""
    require_extra()
    from amrbatch.job.loading import load_parser
    from amrbatch.serve.server import serve

    token = read_token(token_file)
    limits = Limits(max_body_bytes, max_sentences, max_queue)
    serve(load_parser(model), host, port, limits, token, partial(click.echo, err=True))
