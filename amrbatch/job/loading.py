"""Loading a model file as a parser."""

from pathlib import Path

from amrbatch.amr.parser import Parser
from amrbatch.errors import DamageError, InputError
from amrbatch.job.parsers import PARSERS, decoder_class
from amrbatch.store.models import read_model
from amrbatch.text.builtin import BuiltinAnnotator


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
        raise InputError(f"this is an {name} model, which gives no AMR; use 'amrbatch annotate'", path)
    try:
        return Parser(BuiltinAnnotator(content["annotator"]), decoder(content["decoder"]))
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise DamageError(f"this model cannot be used: {error}", path) from error
