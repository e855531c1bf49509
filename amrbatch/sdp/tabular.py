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
from amrbatch.sdp.graphs import TOP_LABEL, UNKNOWN, Dependency, SemanticGraph, without_tree
from amrbatch.text.conllu import read_blocks
from amrbatch.text.decoding import source_name

HEADER = "#SDP 2015"

_WORD_COLUMNS = 4  # all that the tasks' test inputs have
_TOP, _PREDICATE, _SENSE = 4, 5, 6
_SPACE = re.compile(r"[\s\x00-\x1f]")

_Rows = Sequence[tuple[int, list[str]]]


def read_sdp(source: Path | str) -> Iterator[SemanticGraph | InputError]:
    """Each graph, or what is wrong with it. The columns show which year's layout a sentence has."""
    name = source_name(source)
    position = 0
    for block in read_blocks(source):
        ids = [line[1:].strip() for _, line in block if line.startswith("#") and line.strip() != HEADER]
        rows = [(number, line.rstrip().split("\t")) for number, line in block if not line.startswith("#")]
        if rows:
            position += 1
            try:
                _check(rows, name)
                yield _graph((ids and ids[-1]) or str(position), rows, name)
            except InputError as error:
                yield error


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
        raise InputError(problem, name, number)


def _graph(graph_id: str, rows: _Rows, name: str) -> SemanticGraph:
    table = [fields for _, fields in rows]
    sentence = without_tree([fields[1:_WORD_COLUMNS] for fields in table])
    if len(table[0]) == _WORD_COLUMNS:
        return SemanticGraph(graph_id, sentence)
    predicates = [token for token, fields in enumerate(table, 1) if fields[_PREDICATE] == "+"]
    first = len(table[0]) - len(predicates)
    if first not in (_SENSE, _SENSE + 1):
        problem = f"this sentence has {len(predicates)} predicates; give it a column of arguments for each"
        raise InputError(problem, name, rows[0][0])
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
