"""PropBank's senses and role spans over the English Web Treebank, as arcs between head words.

The release masks its words, so its sentences are matched with the treebank's by document, position and length.
"""

import lzma
import re
import tarfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.sdp.graphs import Dependency, SemanticGraph
from amrbatch.text.sentence import ROOT, Token

_SUFFIX = ".gold_skel"
_SENSE, _ROLES = 7, 8  # columns
_OPENING = re.compile(r"\(([^*()]+)")


class Proposition(NamedTuple):
    predicate: int  # tokens count from 0 here
    sense: str
    roles: list[tuple[str, range]]


Propositions = dict[tuple[str, int], tuple[int, list[Proposition]]]
"""By document and position: a sentence's length and its propositions."""


def read_propbank(paths: Iterable[Path]) -> Propositions:
    """From `.gold_skel` files, or tar archives of them."""
    found: Propositions = {}
    for path in paths:
        try:
            for name, text in _documents(path):
                for position, block in enumerate(re.split(r"\n\s*\n", text.strip())):
                    rows = [line.split() for line in block.split("\n")]
                    found[_document(name), position] = len(rows), _propositions(rows)
        except (tarfile.TarError, lzma.LZMAError, EOFError, ValueError, IndexError) as error:
            cure = f"name a folder or a tar archive of its {_SUFFIX} files"
            raise InputError(
                f"this is not the PropBank release ({type(error).__name__}); {cure}", path
            ) from None
    return found


def propbank_files(path: Path) -> list[Path]:
    files = sorted(path.rglob(f"*{_SUFFIX}")) if path.is_dir() else [path] * path.exists()
    if not files:
        raise InputError(f"there are no {_SUFFIX} files here; name the PropBank release's folder", path)
    return files


def _documents(path: Path) -> Iterator[tuple[str, str]]:
    if path.suffix == _SUFFIX:
        yield path.name, path.read_text("utf-8-sig")
        return
    with tarfile.open(path) as archive:
        for member in archive:
            if member.name.endswith(_SUFFIX) and member.isfile() and (file := archive.extractfile(member)):
                yield member.name, file.read().decode("utf-8-sig")


def _document(name: str) -> str:
    return Path(name).name.removesuffix(_SUFFIX).removesuffix(".xml")


def _propositions(rows: Sequence[Sequence[str]]) -> list[Proposition]:
    predicates = [token for token, row in enumerate(rows) if row[_SENSE] != "-"]
    return [
        Proposition(token, rows[token][_SENSE], list(_spans([row[column] for row in rows])))
        for column, token in enumerate(predicates, _ROLES)
    ]


def _spans(column: Sequence[str]) -> Iterator[tuple[str, range]]:
    """
    >>> list(_spans(["(ARG0*", "*)", "(V*)", "(ARG1*)"]))
    [('ARG0', range(0, 2)), ('ARG1', range(3, 4))]
    """
    opened = []
    for token, cell in enumerate(column):
        opened += [(label, token) for label in _OPENING.findall(cell)]
        for _ in range(cell.count(")")):
            label, start = opened.pop()
            if label not in ("V", "C-V"):
                yield label, range(start, token + 1)


def with_roles(trees: Iterable[SemanticGraph], propbank: Propositions) -> Iterator[SemanticGraph | None]:
    """Each sentence of the treebank with its roles for arcs, or None where PropBank has no match."""
    positions: Counter[str] = Counter()
    for graph in trees:
        document = graph.id.partition("-")[2].rpartition("-")[0]  # between the genre and the number
        length, propositions = propbank.get((document, positions[document]), (0, []))
        positions[document] += 1
        tokens = graph.sentence.tokens
        if length != len(tokens):
            yield None
            continue
        labels: dict[tuple[int, int], str] = {}
        for predicate, _, roles in propositions:
            for label, span in roles:
                if (head := head_of(span, tokens)) != predicate:
                    labels.setdefault((predicate + 1, head + 1), label)
        senses = [(predicate + 1, sense) for predicate, sense, _ in propositions]
        yield graph._replace(
            arcs=sorted(Dependency(*ends, label) for ends, label in labels.items()), senses=senses
        )


def head_of(span: range, tokens: Sequence[Token]) -> int:
    """The first of the words that are highest in the tree, unless it is punctuation."""

    def rank(token: int) -> tuple[bool, int]:
        is_punctuation, depth = tokens[token].upos == "PUNCT", 0
        while token != ROOT:
            token, depth = tokens[token].head, depth + 1
        return is_punctuation, depth

    return min(span, key=rank)
