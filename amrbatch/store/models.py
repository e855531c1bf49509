"""Model files: archives that name their parser, and have a format version of their own."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from amrbatch.errors import DamageError, InputError
from amrbatch.store.archives import read_archive, refuse_newer, write_archive
from amrbatch.store.shapes import MAX_NAME

MODEL = "model.amrb"
MODEL_VERSION = 1


def write_model(path: Path, content: Mapping[str, Any]) -> str:
    """Returns the checksum of the content."""
    return write_archive(path, {"model_version": MODEL_VERSION, **content})


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A model is many small containers and no garbage. Searching them again and again doubles its loading."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def unpacking(path: Path) -> Iterator[None]:
    """Whatever content of the wrong shape raises in the block is reported as damage to the model."""
    try:
        with _without_collecting():
            yield
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise DamageError(f"this model cannot be used: {error}", path) from error


def find_model(path: Path) -> Path:
    """The model file that `path` is, or that the run folder at `path` holds."""
    if path.is_dir():
        if not (path / MODEL).is_file():
            raise InputError(f"this folder has no {MODEL}; if it is a run, let it finish first", path)
        return path / MODEL
    if not path.is_file():
        raise InputError("no such model; give a run folder or a model file", path)
    return path


def read_model(path: Path) -> dict[str, Any]:
    """`path` is a model file or a run folder."""
    path = find_model(path)
    with _without_collecting():
        content = read_archive(path)
    if not isinstance(content.get("model_version"), int):
        raise InputError(f"this amrbatch file is not a model; give a run folder or its {MODEL}", path)
    refuse_newer(content["model_version"], MODEL_VERSION, path)
    parser = content.get("parser", "")
    if not isinstance(parser, str) or len(parser) > MAX_NAME or not parser.isprintable():
        raise DamageError(
            "this model is damaged: its parser has no proper name; train or fetch it again", path
        )
    return content
