"""Graphs in the DEPS column of CoNLL-U files, such as enhanced Universal Dependencies. Senses go in MISC.

Empty nodes are collapsed as in the IWPT 2020 task: a path through one becomes an arc such as `conj:and>obj`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from amrbatch.errors import InputError
from amrbatch.sdp.columns import Block, read_unpadded
from amrbatch.sdp.graphs import UNKNOWN, Dependency, SemanticGraph
from amrbatch.text.conllu import format_conllu, sentence_of_block
from amrbatch.text.decoding import source_name

_HEAD, _RELATION, _DEPS, _MISC = 6, 7, 8, 9
_SENSE = "Sense="
_ENTRY = re.compile(r"([0-9.]{1,19}):(.+)")
_MOST_EMPTY = 4  # on one path

_Heads = Mapping[str, Sequence[tuple[str, str]]]


def read_enhanced(source: Path | str) -> Iterator[SemanticGraph | InputError]:
    """Each graph, or what is wrong with it."""
    name = source_name(source)
    position = 0
    for block in read_unpadded(source):
        try:
            if read := sentence_of_block(_with_a_tree(block), name):
                position += 1
                graph_id = (read.id or "").strip() or str(position)
                yield SemanticGraph(graph_id, read.sentence, *_arcs_and_senses(block, name))
        except InputError as error:
            position += 1
            yield error


def _with_a_tree(block: Block) -> Block:
    """A file of graphs may leave HEAD unfilled. Its words then hang from the first, as in `without_tree`."""
    rows = [(number, line.split("\t")) for number, line in block]
    words = [fields for _, fields in rows if fields[0].isdigit() and len(fields) > _MISC]
    if any(fields[_HEAD] != UNKNOWN for fields in words):
        return block
    for index, fields in enumerate(words):
        fields[_HEAD], fields[_RELATION] = "1" if index else "0", UNKNOWN
    return [(number, "\t".join(fields)) for number, fields in rows]


def _arcs_and_senses(block: Block, name: str) -> tuple[list[Dependency], list[tuple[int, str]]]:
    rows = [(number, line.split("\t")) for number, line in block if not line.startswith("#")]
    rows = [(number, fields) for number, fields in rows if "-" not in fields[0]]
    heads: dict[str, list[tuple[str, str]]] = {"0": []} | {fields[0]: [] for _, fields in rows}
    senses = []
    for number, fields in rows:
        for entry in fields[_DEPS].split("|") if fields[_DEPS] != UNKNOWN else ():
            match = _ENTRY.fullmatch(entry)
            if not match or match[1] not in heads:
                problem = f"DEPS has '{entry[:40]}'; write the ID of a head and a label, such as 2:nsubj"
                raise InputError(problem, name, number)
            heads[fields[0]].append((match[1], match[2]))
        notes = fields[_MISC].split("|") if "." not in fields[0] else ()
        senses += [(int(fields[0]), note[len(_SENSE) :]) for note in notes if note.startswith(_SENSE)][:1]
    words = [word for word in heads if "." not in word]
    arcs = {Dependency(head, int(word), label) for word in words for head, label in _collapsed(heads, word)}
    return sorted(arcs), senses


def _collapsed(heads: _Heads, node: str, passed: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
    for head, label in heads[node]:
        if "." not in head:
            yield int(head), label
        elif head not in passed and len(passed) < _MOST_EMPTY:
            yield from ((far, f"{above}>{label}") for far, above in _collapsed(heads, head, (*passed, head)))


def format_enhanced(graph: SemanticGraph) -> str:
    heads = defaultdict(list)
    for predicate, argument, label in sorted(graph.arcs):
        heads[argument].append(f"{predicate}:{label}")
    deps = {token: "|".join(map(_entry, entries)) for token, entries in heads.items()}
    notes = {token: _entry(_SENSE + sense) for token, sense in graph.senses}
    return format_conllu(graph.sentence, graph.id, deps, notes)


def _entry(text: str) -> str:
    """A bar would end it. Senses and labels may hold a lemma, and so any character."""
    return text.replace("|", "/")
