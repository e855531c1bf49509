"""The file formats of semantic dependencies."""

from collections.abc import Iterator
from pathlib import Path

from amrbatch.errors import InputError
from amrbatch.sdp.enhanced import format_enhanced, read_enhanced
from amrbatch.sdp.graphs import SemanticGraph
from amrbatch.sdp.tabular import HEADER, format_sdp, read_sdp
from amrbatch.text.decoding import source_name

FORMATS = ("sdp", "sdp2014", "conllu")


def format_of(source: Path | str) -> str | None:
    """
    >>> format_of("dm.sdp"), format_of("ewt.CONLLU.gz"), format_of("dev.amr")
    ('sdp', 'conllu', None)
    """
    suffix = Path(str(source).lower().removesuffix(".gz")).suffix[1:]
    return suffix if suffix in FORMATS else None


def read_graphs(source: Path | str, layout: str | None = None) -> Iterator[SemanticGraph]:
    """By default the suffix gives the layout. A file with no graphs is an error."""
    layout = layout or format_of(source)
    if layout is None:
        raise InputError("this file's name must end in .sdp or .conllu; rename it", source_name(source))
    outcome = None
    for outcome in read_enhanced(source) if layout == "conllu" else read_sdp(source):
        if isinstance(outcome, InputError):
            raise outcome
        yield outcome
    if outcome is None:
        raise InputError("there are no sentences here; name another file", source_name(source))


def opening(layout: str) -> str:
    return f"{HEADER}\n" if layout == "sdp" else ""


def format_graph(graph: SemanticGraph, layout: str) -> str:
    return format_enhanced(graph) if layout == "conllu" else format_sdp(graph, has_senses=layout == "sdp")
