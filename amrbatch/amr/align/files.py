"""The alignments of a whole corpus, to and from the files of each format."""

import json
import logging
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from amrbatch.amr.align.given import read_given
from amrbatch.amr.align.inline import to_isi, to_jamr
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.leamr_json import json_paths, to_json, unique_ids
from amrbatch.amr.align.page import Shown, alignment_page
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.align.written import Written
from amrbatch.amr.corpus import Entry
from amrbatch.amr.graph import without_wiki
from amrbatch.errors import InputError
from amrbatch.store.files import write_whole

logger = logging.getLogger(__name__)


class Aligned(NamedTuple):
    entry: Entry
    layers: Layers


def read_alignments(entries: Sequence[Entry], source: str) -> list[Aligned]:
    """Of the entries that have any. `source` is "inline", or as for `read_given`."""
    found = read_given(entries, None if source == "inline" else Path(source))
    aligned = [
        Aligned(entry, layers) for entry, layers in zip(entries, found, strict=True) if layers is not None
    ]
    if not aligned and source == "inline":
        raise InputError(
            "no graph has ~e.N or ::alignments; name the files that hold the alignments", entries[0].file
        )
    if not aligned:
        raise InputError(f"none of these alignments has the id of a graph in {entries[0].file}", source)
    return aligned


def output_paths(prefix: Path, layout: str) -> list[Path]:
    return (
        json_paths(prefix)
        if layout == "leamr"
        else [Path(f"{prefix}.{'html' if layout == 'html' else layout + '.amr'}")]
    )


def refuse_to_replace(entries: Sequence[Entry], prefix: Path, layout: str) -> None:
    read = {Path(entry.file).resolve() for entry in entries}
    for path in output_paths(prefix, layout):
        if path.resolve() in read:
            raise InputError("the output would replace a file of the corpus; name another prefix", path)


def write_alignments(aligned: Sequence[Aligned], prefix: Path, layout: str) -> list[Path]:
    paths = output_paths(prefix, layout)
    prefix.parent.mkdir(parents=True, exist_ok=True)
    for path, text in zip(paths, _WRITERS[layout](aligned), strict=True):
        write_whole(path, text.encode())
    return paths


def _json_texts(aligned: Sequence[Aligned]) -> Iterator[str]:
    keys = unique_ids([entry.id for entry, _ in aligned])
    if renamed := [key for key, (entry, _) in zip(keys, aligned, strict=True) if key != entry.id]:
        logger.warning("graphs that repeat an id: %d; their keys are like %s", len(renamed), renamed[0])
    lines: list[list[str]] = [[] for _ in Layers._fields]
    for key, (entry, layers) in zip(keys, aligned, strict=True):
        written = Written(entry.text)
        for own, layer in zip(lines, layers, strict=True):
            own.append(f"{json.dumps(key)}: {json.dumps(to_json(written, layer))}")
    return ("{\n" + ",\n".join(own) + "\n}\n" for own in lines)


def _inline_text(write: Callable[[Written, dict[str, str], Layers], str], aligned: Sequence[Aligned]) -> str:
    return "".join(
        write(
            Written(entry.text), {"id": entry.id, **entry.metadata, "tok": " ".join(tokens_of(entry))}, layers
        )
        + "\n\n"
        for entry, layers in aligned
    )


def _page(aligned: Sequence[Aligned]) -> str:
    shown = [
        Shown(entry.id, tokens_of(entry), without_wiki(entry.graph), layers) for entry, layers in aligned
    ]
    return "".join(alignment_page(Path(aligned[0].entry.file).name, shown))


_WRITERS: dict[str, Callable[[Sequence[Aligned]], Iterator[str] | list[str]]] = {
    "leamr": _json_texts,
    "jamr": lambda aligned: [_inline_text(to_jamr, aligned)],
    "isi": lambda aligned: [_inline_text(to_isi, aligned)],
    "html": lambda aligned: [_page(aligned)],
}
