"""What the operator sets. This module needs no extra, so that `--help` can show the defaults."""

import os
import re
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.text.decoding import read_text

TOKEN_VARIABLE = "AMRBATCH_TOKEN"
_EXTRA = ("fastapi", "prometheus_client", "uvicorn")


class Limits(NamedTuple):
    body_bytes: int = 2**20
    sentences: int = 1000  # in one request
    queue: int = 128  # requests being received, waiting or being parsed
    body_seconds: float = 30  # so that a stalled upload gives up its place in the queue


def require_extra() -> None:
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise InputError(
            f'the server needs {missing[0]}; in a clone of amrbatch, run: pip install ".[serve]"'
        )


def read_token(file: Path | None) -> str | None:
    """From the file, or else the environment. An empty one is refused, lest a slip open the server."""
    text = os.environ.get(TOKEN_VARIABLE) if file is None else read_text(file)
    if text is None:
        return None
    if not re.fullmatch("[!-~]+", token := text.strip()):
        problem = "the token must be one word of ASCII; make one with: openssl rand -hex 32"
        raise InputError(problem, file or TOKEN_VARIABLE)
    return token
