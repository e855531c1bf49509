"""Alignments that the user already has, in any of the three formats."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from amrbatch.amr.align.inline import read_inline
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.leamr_json import JsonAlignments, existing_paths, unique_ids
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.align.written import Written
from amrbatch.amr.corpus import Entry, read_corpus
from amrbatch.errors import InputError


def given_files(source: Path | None) -> list[Path]:
    """Those that `read_given` reads."""
    return [] if source is None else [source] if _is_corpus(source) else list(existing_paths(source).values())


def read_given(entries: Sequence[Entry], source: Path | None) -> list[Layers | None]:
    """The alignments of each entry that has any.

    `source` is the prefix of LEAMR's files, or an aligned copy of the corpus. By default the entries' own
    are read.
    """
    if source is None:
        return list(_checked(entries, map(_own, entries)))
    keys = unique_ids([entry.id for entry in entries])
    if not _is_corpus(source):
        files = JsonAlignments(source)
        found = (files.get(key, Written(entry.text)) for key, entry in zip(keys, entries, strict=True))
        return list(_checked(entries, found))
    others = read_corpus(source).entries
    copies = dict(zip(unique_ids([other.id for other in others]), others, strict=True))
    return list(_checked(entries, map(_of_copy, entries, map(copies.get, keys))))


def _is_corpus(source: Path) -> bool:
    return source.is_file() and source.suffix.lower() != ".json"


def _own(entry: Entry) -> Layers | None:
    try:
        return read_inline(Written(entry.text), entry.metadata)
    except ValueError as error:
        raise InputError(f"graph {entry.id}: in ::alignments, {error}", entry.file, entry.line) from None


def _of_copy(entry: Entry, copy: Entry | None) -> Layers | None:
    if copy is None:
        return None
    if Written(copy.text).graph != Written(entry.text).graph or tokens_of(copy) != tokens_of(entry):
        problem = (
            f"graph {copy.id} or its tokens differ from those in {entry.file}; use this file as the corpus"
        )
        raise InputError(problem, copy.file, copy.line)
    return _own(copy)


def _checked(entries: Sequence[Entry], found: Iterable[Layers | None]) -> Iterator[Layers | None]:
    for entry, layers in zip(entries, found, strict=True):
        count = len(tokens_of(entry))
        for token in (token for layer in layers or () for alignment in layer for token in alignment.tokens):
            if not 0 <= token < count:
                problem = f"graph {entry.id} is aligned to token {token}, but has {count} tokens, from 0"
                raise InputError(f"{problem}; give it the ::tok that was aligned", entry.file, entry.line)
        yield layers
