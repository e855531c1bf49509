r"""CoNLL-U files. FEATS, DEPS and empty nodes are passed over; names and offsets are in MISC.

>>> token = Token("Go", 0, 2, "go", "VERB", "VB", "O", ROOT, "root")
>>> format_conllu(Sentence("Go", (token,)), "7").split("\n")
['# sent_id = 7', '# text = Go', '1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\tTokenRange=0:2', '', '']
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from amrbatch.errors import InputError
from amrbatch.text.decoding import read_lines, source_name
from amrbatch.text.sentence import OUTSIDE, ROOT, Sentence, Token, spans_of_words

MAX_BLOCK_LINES = 100_000

_COLUMNS = 10
_NONE: Mapping[int, str] = MappingProxyType({})
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_HEAD = re.compile(r"[0-9]{1,9}")
_BREAKS = re.compile(r"[^\S ]|[\x00-\x1f]")
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u200b\ufeff]*")


class TreebankSentence(NamedTuple):
    sentence: Sentence
    id: str | None
    starts_paragraph: bool
    space_after: bool


class _Row(NamedTuple):
    line: int
    form: str
    lemma: str
    upos: str
    xpos: str
    head: str
    deprel: str
    misc: dict[str, str]


class _Written(NamedTuple):
    """A token as the text has it, which may be several words."""

    form: str
    words: range
    space_after: bool


def format_conllu(
    sentence: Sentence, sentence_id: str, deps: Mapping[int, str] = _NONE, notes: Mapping[int, str] = _NONE
) -> str:
    """With its closing blank line. Tabs and line breaks become spaces, so the offsets still hold.

    `deps` and `notes` go into the DEPS and MISC of the tokens with those numbers.
    """
    lines = [f"# sent_id = {_BREAKS.sub(' ', sentence_id)}", f"# text = {_BREAKS.sub(' ', sentence.text)}"]
    for number, token in enumerate(sentence.tokens, 1):
        misc = [] if token.entity == OUTSIDE else [f"NER={token.entity}"]
        misc += [notes[number]] if number in notes else []
        if number < len(sentence.tokens) and sentence.tokens[number].start == token.end:
            misc.append("SpaceAfter=No")
        misc.append(f"TokenRange={token.start}:{token.end}")
        lines.append(
            f"{number}\t{token.text}\t{token.lemma}\t{token.upos}\t{token.xpos}\t_"
            f"\t{token.head + 1}\t{token.deprel}\t{deps.get(number, '_')}\t{'|'.join(misc)}"
        )
    return "\n".join(lines) + "\n\n"


def read_conllu(source: Path | str) -> Iterator[TreebankSentence]:
    """Stream the sentences of a file, or of standard input for `-`. Each must be one tree."""
    for outcome in read_conllu_outcomes(source):
        if isinstance(outcome, InputError):
            raise outcome
        yield outcome


def read_conllu_outcomes(source: Path | str) -> Iterator[TreebankSentence | InputError]:
    """Each sentence, or what is wrong with it. A file that cannot be read still raises."""
    name = source_name(source)
    for block in read_blocks(source):
        try:
            if read := sentence_of_block(block, name):
                yield read
        except InputError as error:
            yield error


def sentence_of_block(block: Sequence[tuple[int, str]], name: str) -> TreebankSentence | None:
    """None for a block of comments."""
    comments = dict(_comment(line) for _, line in block if line.startswith("#"))
    rows, written = _read_rows([item for item in block if not item[1].startswith("#")], name)
    if not rows:
        return None
    sentence = _sentence(comments.get("text", ""), rows, written, _heads(rows, name))
    starts = any(key.startswith(("newpar", "newdoc")) for key in comments)
    return TreebankSentence(sentence, comments.get("sent_id"), starts, written[-1].space_after)


def read_blocks(source: Path | str) -> Iterator[list[tuple[int, str]]]:
    """The numbered lines between blank lines, without the tabs that a spreadsheet leaves after them."""
    block = []
    for number, line in enumerate(read_lines(source), 1):
        if line.strip():
            block.append((number, line.lstrip(" ").rstrip(" \t")))
            if len(block) > MAX_BLOCK_LINES:
                problem = f"this sentence has more than {MAX_BLOCK_LINES:,} lines; a blank line must end each"
                raise InputError(problem, source_name(source), block[0][0])
        elif block:
            yield block
            block = []
    if block:
        yield block


def _comment(line: str) -> tuple[str, str]:
    key, _, value = line[1:].partition("=")
    return key.strip(), value.removeprefix(" ")


def _read_rows(lines: Sequence[tuple[int, str]], name: str) -> tuple[list[_Row], list[_Written]]:
    rows: list[_Row] = []
    written: list[_Written] = []
    for number, line in lines:
        fields = line.split("\t")
        if len(fields) != _COLUMNS:
            problem = f"a CoNLL-U line has {_COLUMNS} columns with tabs between them, not {len(fields)}"
            raise InputError(problem, name, number)
        if not all(fields):
            raise InputError(f"column {fields.index('') + 1} is empty; write _ for no value", name, number)
        word_id, form, lemma, upos, xpos, _, head, deprel, _, notes = fields
        match = _ID.fullmatch(word_id)
        if match and match[2] == ".":
            continue
        index = len(rows)
        if not match or int(match[1]) != index + 1:
            problem = f"the ID is '{word_id}' where {index + 1} is due; a blank line must end each sentence"
            raise InputError(problem, name, number)
        misc = dict(note.partition("=")[::2] for note in notes.split("|"))
        if not written or index >= written[-1].words.stop:
            words = range(index, max(int(match[3] or 0), index + 1))
            written.append(_Written(form, words, misc.get("SpaceAfter") != "No"))
        if not match[2]:
            rows.append(_Row(number, form, lemma, upos, xpos, head, deprel, misc))
    if written and written[-1].words.stop > len(rows):
        raise InputError("the sentence ends inside a range of words; add the rest", name, lines[-1][0])
    return rows, written


def _heads(rows: Sequence[_Row], name: str) -> list[int]:
    for row in rows:
        if not _HEAD.fullmatch(row.head) or int(row.head) > len(rows):
            raise InputError(f"HEAD must be a number from 0 to {len(rows)}, not '{row.head}'", name, row.line)
    heads = [int(row.head) - 1 for row in rows]
    if heads.count(ROOT) != 1:
        problem = f"this sentence has {heads.count(ROOT)} words with HEAD 0; give it exactly one"
        raise InputError(problem, name, rows[0].line)
    reached_from: dict[int, int] = {}
    for first in range(len(heads)):
        word = first
        while word != ROOT and word not in reached_from:
            reached_from[word] = first
            word = heads[word]
        if reached_from.get(word) == first:
            raise InputError("this word's heads lead back to it; make them a tree", name, rows[word].line)
    return heads


def _sentence(text: str, rows: Sequence[_Row], written: Sequence[_Written], heads: Sequence[int]) -> Sentence:
    starts = _find(text, written)
    if starts is None:
        text, starts = "", []
        for item in written:
            starts.append(len(text))
            text += item.form + " " * (item.space_after and item is not written[-1])
    tokens = []
    for item, start in zip(written, starts, strict=True):
        spans = spans_of_words([rows[index].form for index in item.words], item.form, start)
        for index, span in zip(item.words, spans, strict=True):
            row = rows[index]
            entity = row.misc.get("NER", OUTSIDE)
            tokens.append(
                Token(row.form, *span, row.lemma, row.upos, row.xpos, entity, heads[index], row.deprel)
            )
    return Sentence(text, tuple(tokens))


def _find(text: str, written: Sequence[_Written]) -> list[int] | None:
    """Where each token starts, or None if the text is not made of these tokens."""
    starts = []
    position = 0
    for item in written:
        start = text.find(item.form, position)
        if start < 0 or not _SPACE.fullmatch(text, position, start):
            return None
        starts.append(start)
        position = start + len(item.form)
    return starts if _SPACE.fullmatch(text, position) else None
