r"""The files of SemEval's SDP tasks. Those of 2015 begin with `#SDP 2015`, and have a column of senses.

>>> from amrbatch.sdp.graphs import without_tree
>>> sentence = without_tree([("Dogs", "dog", "NNS"), ("bark", "bark", "VBP")])
>>> graph = SemanticGraph("7", sentence, [Dependency(0, 2, "root"), Dependency(2, 1, "ARG1")], [(2, "v:e-i")])
>>> format_sdp(graph, has_senses=True).replace("\t", " ").split("\n")
['#7', '1 Dogs dog NNS - - _ ARG1', '2 bark bark VBP + + v:e-i _', '', '']
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from amrbatch.errors import InputError
from amrbatch.sdp.columns import read_unpadded
from amrbatch.sdp.graphs import TOP_LABEL, UNKNOWN, Dependency, SemanticGraph, without_tree
from amrbatch.text.decoding import source_name

HEADER = "#SDP 2015"

_WORD_COLUMNS = 4  # all that the tasks' test inputs have
_TOP, _PREDICATE, _SENSE = 4, 5, 6
_FIRST_ARGUMENT = {"2014": _SENSE, "2015": _SENSE + 1}
_CONLLU_COLUMNS = 10
_HEADER = re.compile(r"#\s*SDP\s+(2014|2015)", re.IGNORECASE)
_SPACE = re.compile(r"[\s\x00-\x1f]")

_Rows = Sequence[tuple[int, list[str]]]


def read_sdp(source: Path | str) -> Iterator[SemanticGraph | InputError]:
    """Each graph, or what is wrong with it.

    A header gives the year of what follows it, or else the first graph does. To ask each sentence would be
    to read one that has lost a column as 2014's, with its senses for arcs.
    """
    name = source_name(source)
    position = 0
    year = None
    for block in read_unpadded(source):
        ids = []
        for line in (line for _, line in block if line.startswith("#")):
            if header := _HEADER.fullmatch(line):
                year = header[1]
            else:
                ids.append(line[1:].strip())
        rows = [(number, line.split("\t")) for number, line in block if not line.startswith("#")]
        if rows:
            position += 1
            try:
                _check(rows, name)
                year = _year(rows, year, name)
                yield _graph(_id_among(ids) or str(position), rows, year)
            except InputError as error:
                yield error


def _id_among(comments: Sequence[str]) -> str:
    """The last, but one word goes before a remark."""
    return min(reversed(comments), key=lambda comment: len(comment.split()) != 1, default="")


def _check(rows: _Rows, name: str) -> None:
    width = len(rows[0][1])
    for index, (number, fields) in enumerate(rows, 1):
        if len(fields) < _WORD_COLUMNS or len(fields) == _PREDICATE:
            problem = "an SDP line has ID, FORM, LEMMA and POS, then TOP and PRED, with tabs between them"
        elif fields[0] != str(index):
            problem = (
                f"the ID is '{fields[0][:20]}' where {index} is due; a blank line must end each sentence"
            )
        elif len(fields) != width:
            problem = f"this line has {len(fields)} columns, and the first of its sentence has {width}"
        elif not all(fields):
            problem = f"column {fields.index('') + 1} is empty; write _ for no value"
        elif not {*fields[_TOP:_SENSE]} <= {"+", "-"}:
            problem = "TOP and PRED, in columns 5 and 6, must each be + or -"
        else:
            continue
        if len(fields) == _CONLLU_COLUMNS and fields[_TOP] not in ("+", "-"):
            problem += "; if this is CoNLL-U, end the file's name in .conllu"
        raise InputError(problem, name, number)


def _year(rows: _Rows, known: str | None, name: str) -> str | None:
    """That of the sentence's layout, which must be the `known` one. Words alone fit either."""
    number, width = rows[0][0], len(rows[0][1])
    if width == _WORD_COLUMNS:
        return known
    predicates = sum(fields[_PREDICATE] == "+" for _, fields in rows)
    due = {year: first + predicates for year, first in _FIRST_ARGUMENT.items() if known in (None, year)}
    for year, columns in due.items():
        if columns == width:
            return year
    layouts = " or ".join(f"{columns} in SDP {year}" for year, columns in due.items())
    problem = f"this sentence has {width} columns, but with {predicates} marked + in PRED it needs {layouts}"
    cure = "give each predicate a column of arguments, and put no blank line inside a sentence"
    raise InputError(f"{problem}; {cure}", name, number)


def _graph(graph_id: str, rows: _Rows, year: str | None) -> SemanticGraph:
    table = [fields for _, fields in rows]
    sentence = without_tree([fields[1:_WORD_COLUMNS] for fields in table])
    if year is None or len(table[0]) == _WORD_COLUMNS:
        return SemanticGraph(graph_id, sentence)
    predicates = [token for token, fields in enumerate(table, 1) if fields[_PREDICATE] == "+"]
    first = _FIRST_ARGUMENT[year]
    arcs, senses = [], []
    for token, fields in enumerate(table, 1):
        labels = [TOP_LABEL if fields[_TOP] == "+" else UNKNOWN, *fields[first:]]
        found = zip([0, *predicates], labels, strict=True)
        arcs += [Dependency(predicate, token, label) for predicate, label in found if label != UNKNOWN]
        if first > _SENSE and fields[_SENSE] != UNKNOWN:
            senses.append((token, fields[_SENSE]))
    return SemanticGraph(graph_id, sentence, sorted(arcs), senses)


def format_sdp(graph: SemanticGraph, *, has_senses: bool) -> str:
    """With its closing blank line. The format has room for one label between two tokens."""
    labels = {(predicate, argument): label for predicate, argument, label in graph.arcs}
    predicates = sorted({predicate for predicate, _ in labels} - {0})
    senses = dict(graph.senses)
    lines = [f"#{_SPACE.sub('_', graph.id)}"]
    for number, token in enumerate(graph.sentence.tokens, 1):
        fields = [str(number), token.text, token.lemma, token.xpos]
        fields += ["+" if is_so else "-" for is_so in ((0, number) in labels, number in predicates)]
        fields += [senses.get(number, UNKNOWN)] * has_senses
        fields += [labels.get((predicate, number), UNKNOWN) for predicate in predicates]
        lines.append("\t".join(fields))
    return "\n".join(lines) + "\n\n"
