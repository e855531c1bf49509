"""Stanza as the annotator. It is imported only when needed, and is never allowed to download anything."""

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any

from amrbatch.errors import InputError
from amrbatch.text.paragraphs import paragraphs_of_text
from amrbatch.text.sentence import OUTSIDE, Sentence, Token, spans_of_words
from amrbatch.text.stanza_models import StanzaModels, import_stanza

BATCH = 32

_TYPES = {
    **dict.fromkeys(["PERSON", "PERS", "PRS"], "PER"),
    **dict.fromkeys(["GPE", "FAC", "LOCATION"], "LOC"),
    **dict.fromkeys(["ORGANIZATION", "ORGANISATION"], "ORG"),
}
_NOT_NAMES = frozenset({"CARDINAL", "DATE", "MONEY", "ORDINAL", "PERCENT", "QUANTITY", "TIME"})
_BLANK = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u200b\ufeff]")
_LOCK = threading.RLock()  # Stanza's processors keep state while they work


class StanzaAnnotator:
    """An `Annotator`. A process loads the networks once, at its first text. Its threads take turns."""

    def __init__(self, models: StanzaModels) -> None:
        self._models = models

    def split(self, text: str) -> Iterator[str]:
        """The sentences of a text, as they stand in it. A blank line always ends one."""
        for paragraph in paragraphs_of_text(text):
            if (plain := _BLANK.sub(" ", paragraph)).strip():
                with _turn():
                    document = _pipeline(self._models, splits=True)(plain)
                for sentence in document.sentences:
                    yield paragraph[sentence.tokens[0].start_char : sentence.tokens[-1].end_char]

    def annotate(self, texts: Iterable[str]) -> Iterator[Sentence]:
        """The networks see BATCH texts at once. Which those are changes their rounding, so can tip a tie."""
        remaining = iter(texts)
        while batch := list(islice(remaining, BATCH)):
            plain = [_BLANK.sub(" ", text) for text in batch]  # Stanza ends a sentence at a blank line
            documents = iter(self._process([text for text in plain if text.strip()]))
            for text, seen in zip(batch, plain, strict=True):
                yield sentence_of(text, next(documents)) if seen.strip() else Sentence(text, ())

    def _process(self, texts: list[str]) -> list[Any]:
        with _turn():
            return list(_pipeline(self._models, splits=False).bulk_process(texts)) if texts else []


@contextmanager
def _turn() -> Iterator[None]:
    """Torch gets one thread: workers fill the cores, and its sums must not depend on how many there are."""
    with _LOCK:
        import_stanza()
        import torch

        threads = torch.get_num_threads()
        torch.set_num_threads(1)
        try:
            yield
        finally:
            torch.set_num_threads(threads)


@cache
def _pipeline(models: StanzaModels, *, splits: bool) -> Any:
    processors = dict(models.processors)
    try:
        return import_stanza().Pipeline(
            models.language,
            dir=str(models.folder),
            package=None,
            processors={"tokenize": processors["tokenize"]} if splits else processors,
            tokenize_no_ssplit=not splits,
            download_method=None,
            use_gpu=False,
            logging_level="CRITICAL",
        )
    except (MemoryError, InputError):
        raise
    except Exception as error:
        reason = f"{type(error).__name__}: {error}".splitlines()[0][:200]
        raise models.lacking(f"cannot be loaded ({reason})") from error


def sentence_of(text: str, document: Any) -> Sentence:
    """From a `stanza.Document` that holds `text` as one parsed sentence."""
    (sentence,) = document.sentences
    tokens = []
    for written in sentence.tokens:
        start, end = written.start_char, written.end_char
        spans = spans_of_words([word.text for word in written.words], text[start:end], start)
        for place, (word, span) in enumerate(zip(written.words, spans, strict=True)):
            tags = (word.lemma or word.text, word.upos or "X", word.xpos or "_", _entity(written.ner, place))
            tokens.append(Token(word.text, *span, *tags, word.head - 1, word.deprel))
    return Sentence(text, tuple(tokens))


def _entity(tag: str | None, place: int) -> str:
    """From a token's BIOES tag to that of its word at `place`. The pre-processing reads numbers itself."""
    position, _, kind = (tag or OUTSIDE).upper().partition("-")
    if not kind or kind in _NOT_NAMES:
        return OUTSIDE
    begins = position in ("B", "S") and place == 0
    return f"{'B' if begins else 'I'}-{_TYPES.get(kind, kind.replace('-', '_'))}"
