"""From the `annotator` that a model holds to an `Annotator`."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.text.builtin import BuiltinAnnotator
from amrbatch.text.sentence import Annotator
from amrbatch.text.stanza import StanzaAnnotator
from amrbatch.text.stanza_models import StanzaModels, find_models, stanza_version

BUILTIN = "builtin"
STANZA = "stanza"
_STANZA_VERSION = 1  # of the content
_NAME = re.compile(r"\w[\w.+-]{0,99}")  # it goes into paths and messages
_NEWER = "this model's annotator is newer than this amrbatch; upgrade amrbatch"


def make_annotator(content: Mapping[str, Any], stanza_dir: Path | None = None) -> Annotator:
    """Content without a `kind` is the built-in annotator. Stanza's files are found now, and loaded later."""
    models = stanza_models_of(content, stanza_dir)
    return BuiltinAnnotator(content) if models is None else StanzaAnnotator(models)


def stanza_models_of(content: Mapping[str, Any], stanza_dir: Path | None) -> StanzaModels | None:
    """None for the built-in annotator."""
    kind = content.get("kind", BUILTIN)
    if kind == BUILTIN:
        return None
    if kind != STANZA or content.get("version") != _STANZA_VERSION:
        raise InputError(_NEWER)
    names = [content.get(key) for key in ("language", "package", "stanza", "checksum")]
    if not all(isinstance(name, str) and _NAME.fullmatch(name) for name in names):
        raise InputError("this model's annotator is damaged; train or fetch it again")
    return find_models(content["language"], content["package"], stanza_dir)


def stanza_content(models: StanzaModels, checksum: str) -> dict[str, Any]:
    """What a model remembers of Stanza. `checksum` is that of the files of `models`."""
    return {"kind": STANZA, "version": _STANZA_VERSION, **stanza_settings(models), "checksum": checksum}


def stanza_settings(models: StanzaModels) -> dict[str, str]:
    return {"language": models.language, "package": models.package, "stanza": stanza_version()}
