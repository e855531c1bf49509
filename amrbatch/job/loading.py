"""Loading a model file as a parser, or as an annotator."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from amrbatch.amr.parser import Parser
from amrbatch.errors import DamageError, InputError
from amrbatch.job.checksums import checksum_files
from amrbatch.job.folder import JOB
from amrbatch.job.parsers import PARSERS, decoder_class
from amrbatch.store.models import find_model, read_model
from amrbatch.text.annotators import STANZA, make_annotator, stanza_models_of
from amrbatch.text.builtin import read_annotator
from amrbatch.text.sentence import Annotator
from amrbatch.text.stanza_models import stanza_version

logger = logging.getLogger(__name__)

SHIPPED = Path(__file__).parents[1] / "data" / "english.amrb"


def load_parser(path: Path | None = None) -> Parser:
    """`path` is a model file or a run folder; by default, the shipped English model."""
    path = path or SHIPPED
    content = read_model(path)
    name = content.get("parser")
    if not isinstance(name, str) or name not in PARSERS:
        raise InputError(f"this model is for the parser '{name}', which is unknown; upgrade amrbatch", path)
    decoder = decoder_class(name)
    if decoder is None:
        use = "'amrbatch annotate'" if name == "annotator" else "the task's own 'load' method"
        raise InputError(f"this model, with 'parser: {name}', gives no AMR; use {use}", path)
    try:
        return Parser(_annotator(content["annotator"], path), decoder(content["decoder"]))
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise DamageError(f"this model cannot be used: {error}", path) from error


def load_annotator(path: Path | None = None) -> Annotator:
    """That of a model file or a run folder; by default, the shipped one."""
    content = read_annotator(path)
    return make_annotator(content) if path is None else _annotator(content, path)


def _annotator(content: Mapping[str, Any], path: Path) -> Annotator:
    stanza_dir = _stanza_dir_of_run(find_model(path).parent) if content.get("kind") == STANZA else None
    if models := stanza_models_of(content, stanza_dir):
        if content["stanza"] != stanza_version():
            change = f"Stanza {content['stanza']}, and this is {stanza_version()}"
            logger.warning("%s was trained with %s; its output may differ", path, change)
        elif content["checksum"] != checksum_files(models.files):
            change = f"other Stanza models than those in {models.folder}"
            logger.warning("%s was trained with %s; its output may differ", path, change)
    return make_annotator(content, stanza_dir)


def _stanza_dir_of_run(folder: Path) -> Path | None:
    """A model holds no path, but the job beside it may name a folder that is still there."""
    import yaml

    try:
        named = Path(yaml.safe_load((folder / JOB).read_bytes())["stanza_dir"])
    except (OSError, yaml.YAMLError, ValueError, LookupError, TypeError, RecursionError):
        return None
    return folder / named if (folder / named).is_dir() else None
