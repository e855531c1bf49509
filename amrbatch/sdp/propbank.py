"""PropBank's senses and role spans over the English Web Treebank, as arcs between head words.

The release masks its words, so sentences are matched by document, position and length.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.sdp.graphs import Dependency, SemanticGraph
from amrbatch.text.bundles import read_members
from amrbatch.text.sentence import ROOT, Token

SUFFIX = ".gold_skel"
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
        for name, content in read_members(path, SUFFIX):
            try:
                for position, block in enumerate(re.split(r"\n\s*\n", content.decode("utf-8-sig").strip())):
                    rows = [line.split() for line in block.split("\n")]
                    found[_document(name), position] = len(rows), _propositions(rows)
            except (ValueError, IndexError):
                raise InputError(f"{name} does not have PropBank's columns; fetch it again", path) from None
    return found


def _document(name: str) -> str:
    return Path(name).name.removesuffix(SUFFIX).removesuffix(".xml")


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
    if opened:
        raise ValueError("a span is never closed")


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
