"""The sentences to parse, streamed from each kind of input file."""

import json
import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from amrbatch.amr.corpus import Entry, iter_outcomes
from amrbatch.errors import InputError
from amrbatch.sdp.tabular import read_sdp
from amrbatch.text.conllu import read_conllu_outcomes
from amrbatch.text.decoding import composed, read_lines, source_name
from amrbatch.text.paragraphs import sentences_of_lines
from amrbatch.text.sentence import Annotator, Sentence

_SUFFIXES = {
    ".amr": "amr",
    ".conllu": "conllu",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".sdp": "sdp",
    ".sdp2014": "sdp",
}
_OPENINGS = {  # a comment at the start, or the first line after those: SDP 2014 has no header
    "sdp": r"(?i:#\s*SDP\s+201[45])|1(\t[^\t]+){3}(\t[-+]\t[-+]|\s*$)",
    "amr": r"# (::\w|AMR release)",
    "conllu": r"# (sent_id|text|newdoc id) =|1(-\d+)?(\t[^\t]+){9}\s*$",
    "jsonl": r'\{"',
}
_SENTENCE_FIELDS = ("sentence", "text", "snt")
_EXAMPLE = 'write one object a line, such as {"sentence": "The boy sleeps."}'
_SURROGATE = re.compile("[\ud800-\udfff]")  # JSON can spell half a character, which UTF-8 cannot

logger = logging.getLogger(__name__)


class Input(NamedTuple):
    id: str
    text: str
    annotated: Sentence | None = None  # where the file gives the tree
    tokenised: Sentence | None = None  # where it gives only tokens, lemmas and tags


def guess_format(source: Path | str) -> str:
    """
    >>> guess_format("dev.AMR"), guess_format("wiki.conllu.gz"), guess_format("notes.txt"), guess_format("-")
    ('amr', 'conllu', 'lines', 'lines')
    """
    return _SUFFIXES.get(Path(str(source).lower().removesuffix(".gz")).suffix, "lines")


def read_inputs(
    source: Path | str, layout: str | None, annotator: Annotator, *, skip_invalid: bool = False
) -> Iterator[Input]:
    """`layout` is lines, text, amr, conllu, jsonl or sdp; by default, the file's suffix decides."""
    match layout or guess_format(source):
        case "lines":
            return _from_lines(source, is_guess=layout is None)
        case "text":
            sentences = sentences_of_lines(read_lines(source), annotator.split)
            return (Input(str(number), text) for number, text in enumerate(sentences, 1))
        case structured:
            reader = {"amr": _from_amr, "conllu": _from_conllu, "jsonl": _from_jsonl, "sdp": _from_sdp}
            return _valid(reader[structured](source), skip_invalid)


def _valid(outcomes: Iterable[Input | InputError], skip_invalid: bool) -> Iterator[Input]:
    first: InputError | None = None
    good = skipped = 0
    for outcome in outcomes:
        if isinstance(outcome, Input):
            good += 1
            yield outcome
        elif skip_invalid:
            first, skipped = first or outcome, skipped + 1
        else:
            raise InputError(f"{outcome.problem} (or pass --skip-invalid)", outcome.file, outcome.line)
    if first and not good:
        raise first
    if first:
        logger.warning("skipped %d invalid of %d entries; the first: %s", skipped, good + skipped, first)


def _from_lines(source: Path | str, *, is_guess: bool) -> Iterator[Input]:
    for number, line in enumerate(read_lines(source, cut_long_lines=True), 1):
        if not (text := line.strip()):
            continue
        if is_guess:
            layout = next((name for name, opening in _OPENINGS.items() if re.match(opening, line)), None)
            if layout:
                advice = f"read as one sentence a line; if that is wrong, pass --from {layout}"
                logger.warning("%s: %s", source_name(source), advice)
            is_guess = layout is None and text.startswith("#")
        yield Input(str(number), text)


def _from_amr(source: Path | str) -> Iterator[Input | InputError]:
    for entry in iter_outcomes(source):
        if not isinstance(entry, Entry):
            yield entry
        elif entry.sentence or "snt" in entry.metadata:
            yield Input(entry.id, entry.sentence)
        else:
            yield InputError(
                f"graph {entry.id} has no sentence; add a '# ::snt' line", entry.file, entry.line
            )


def _from_conllu(source: Path | str) -> Iterator[Input | InputError]:
    for position, outcome in enumerate(read_conllu_outcomes(source), 1):
        if isinstance(outcome, InputError):
            yield outcome
            continue
        text, tokens = outcome.sentence
        tokens = tuple(token._replace(lemma=token.text) if token.lemma == "_" else token for token in tokens)
        yield Input((outcome.id or "").strip() or str(position), text, Sentence(text, tokens))


def _from_sdp(source: Path | str) -> Iterator[Input | InputError]:
    for graph in read_sdp(source):
        yield (
            graph
            if isinstance(graph, InputError)
            else Input(graph.id, graph.sentence.text, None, graph.sentence)
        )


def _from_jsonl(source: Path | str) -> Iterator[Input | InputError]:
    for number, line in enumerate(read_lines(source), 1):
        if line.strip():
            try:
                yield _read_object(line, number)
            except InputError as error:
                yield InputError(error.problem, source_name(source), number)


def _read_object(line: str, number: int) -> Input:
    try:
        # Numbers stay as they are written, since the only one that matters is an id.
        record = json.loads(line.strip(), strict=False, parse_int=_Number, parse_float=_Number)
    except json.JSONDecodeError as error:
        raise InputError(f"this line is not JSON at column {error.colno}; {_EXAMPLE}") from None
    except RecursionError:
        raise InputError(f"this line is nested too deeply; {_EXAMPLE}") from None
    if not isinstance(record, dict):
        raise InputError(f"this line is not a JSON object; {_EXAMPLE}")
    text = next((record[field] for field in _SENTENCE_FIELDS if field in record), None)
    if type(text) is not str:
        raise InputError(f'this object has no string under "sentence"; {_EXAMPLE}')
    given = record.get("id")
    if not isinstance(given, str | None):
        raise InputError('"id" must be a string or a number')
    return Input(_clean(given or "") or str(number), _clean(text))


class _Number(str):
    pass


def _clean(text: str) -> str:
    """Escapes hide from `read_lines` what it would have mended."""
    return composed(_SURROGATE.sub("\ufffd", text))
