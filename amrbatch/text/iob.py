"""Files of names in the format of Universal NER: a number, a word and an IOB2 label on each line."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.text.conllu import read_blocks

_ROW = re.compile(r"[0-9]+\t([^\t]+)\t(O|[BI]-[^\t]+)(?:\t.*)?")


class NamedSentence(NamedTuple):
    words: list[str]
    labels: list[str]
    starts_document: bool


def read_iob(path: Path) -> Iterator[NamedSentence]:
    for block in read_blocks(path):
        rows = []
        for number, line in block:
            if row := _ROW.fullmatch(line):
                rows.append(row)
            elif not line.startswith("#"):
                problem = "expected a number, a word and a label such as O or B-PER, with tabs between them"
                raise InputError(problem, path, number)
        if rows:
            starts = any(line.startswith("# newdoc") for _, line in block)
            yield NamedSentence([row[1] for row in rows], [row[2] for row in rows], starts)
