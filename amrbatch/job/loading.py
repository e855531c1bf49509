"""Loading a model file as a parser, an annotator or an aligner."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from amrbatch.amr.ensemble.voting import vote
from amrbatch.amr.formats import AMR_FORMATS, Format
from amrbatch.amr.parser import Ensemble, Parser
from amrbatch.errors import InputError
from amrbatch.job.parsers import MEMBER_PARSERS, PARSERS, decoder_class
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import JOB
from amrbatch.store.models import find_model, read_model, unpacking
from amrbatch.store.shapes import check_lists
from amrbatch.text.annotators import STANZA, make_annotator, stanza_models_of
from amrbatch.text.builtin import BuiltinAnnotator, read_annotator
from amrbatch.text.sentence import Annotator
from amrbatch.text.stanza_models import stanza_version
from amrbatch.worker.parsing import ParseBatch, ParseWork

if TYPE_CHECKING:
    from amrbatch.amr.align.leamr.aligner import Leamr

logger = logging.getLogger(__name__)

SHIPPED = Path(__file__).parents[1] / "data" / "english.amrb"
SHIPPED_ALIGNER = SHIPPED.with_name("aligner.amrb")

MOST_MEMBERS = 25  # of an ensemble

_USES = {"annotator": "'amrbatch annotate'", "aligner": "'amrbatch align'", "sdp": "'amrbatch parse'"}


def load_parser(path: Path | None = None) -> Parser:
    """`path` is a model file or a run folder; by default, the shipped English model."""
    return _parser(read_model(path or SHIPPED), path or SHIPPED)


def load_parse_work(path: Path | None, output: Format) -> ParseWork:
    """What `amrbatch parse` does with this model, be it of AMR or of semantic dependencies."""
    path = path or SHIPPED
    content = read_model(path)
    if content.get("parser") != "sdp":
        _check_format(output.name, AMR_FORMATS, "AMR", path)
        return ParseBatch(_parser(content, path), output)

    from amrbatch.sdp.files import FORMATS
    from amrbatch.sdp.model import SemanticParser
    from amrbatch.worker.sdp import ParseDependencies

    if output.alignments:
        raise InputError(
            "this model gives semantic dependencies, whose nodes are the tokens; leave out --alignments", path
        )
    _check_format(output.name, FORMATS, "semantic dependencies", path)
    with unpacking(path):
        parser = SemanticParser(BuiltinAnnotator(content["annotator"]), content["semantics"])
    return ParseDependencies(parser, output.name or output.suggested or parser.format)


def _check_format(name: str | None, known: Sequence[str], kind: str, path: Path) -> None:
    if name is not None and name not in known:
        raise InputError(f"this model gives {kind}; pass --to with one of {', '.join(known)}", path)


def _parser(content: Mapping[str, Any], path: Path) -> Parser:
    name = content.get("parser")
    if not isinstance(name, str) or name not in PARSERS:
        raise InputError(f"this model is for the parser '{name}', which is unknown; upgrade amrbatch", path)
    decoder = decoder_class(name)
    if decoder is None:
        use = _USES.get(name, "the task's own 'load' method")
        raise InputError(f"this model, with 'parser: {name}', gives no AMR; use {use}", path)
    with unpacking(path):
        return Parser(_annotator(content["annotator"], path), decoder(content["decoder"]))


def unpack_ensemble(content: Mapping[str, Any]) -> Ensemble:
    """`content` has the `members`, each with the `parser` and the `decoder` of its own model."""
    members = content["members"]
    check_lists([members], "the members", MOST_MEMBERS)
    if not members:
        raise ValueError("the ensemble has no members")
    decoders: list[Any] = []
    for member in members:
        decoder = decoder_class(member["parser"]) if member["parser"] in MEMBER_PARSERS else None
        if decoder is None:
            raise ValueError(f"a member's parser is none of {', '.join(MEMBER_PARSERS)}")
        decoders.append(decoder(member["decoder"]))
    return Ensemble(decoders, vote)


def load_annotator(path: Path | None = None) -> Annotator:
    """That of a model file or a run folder; by default, the shipped one."""
    content = read_annotator(path)
    return make_annotator(content) if path is None else _annotator(content, path)


def load_aligner(path: Path | None = None) -> "tuple[Annotator, Leamr]":
    """A model that holds no annotator was fitted with the shipped one."""
    from amrbatch.amr.align.leamr.aligner import Leamr

    path = path or SHIPPED_ALIGNER
    content = read_model(path)
    if "aligner" not in content:
        raise InputError("this model holds no aligner; fit one with 'amrbatch align --train'", path)
    with unpacking(path):
        annotator = _annotator(content["annotator"], path) if "annotator" in content else load_annotator()
        return annotator, Leamr(content["aligner"])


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
