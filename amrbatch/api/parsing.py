"""Parsing from Python."""

from collections.abc import Iterable, Iterator
from itertools import islice
from os import PathLike
from pathlib import Path

from amrbatch.amr import parser as core
from amrbatch.api.graphs import AlignedGraph, Text, to_object, with_alignments
from amrbatch.errors import InputError
from amrbatch.job import loading


class Parser:
    """What `load_parser` returns. Every sentence gets a graph, and threads may share one parser.

    >>> import amrbatch
    >>> parser = amrbatch.load_parser()
    >>> [graph.sentence for graph in parser.parse_stream(parser.split("The boy slept. It was late."))]
    ['The boy slept.', 'It was late.']
    """

    def __init__(self, parser: core.Parser) -> None:
        self._parser = parser

    def parse(self, sentence: str) -> AlignedGraph:
        """A sentence that cannot be parsed gets `(a / amr-empty)`, with the reason as its `fallback`."""
        return next(self._stream(iter([sentence]), 1))

    def parse_stream(self, sentences: Iterable[str], *, batch_size: int = 1) -> Iterator[AlignedGraph]:
        """A graph for each sentence, in order. It reads no more than `batch_size` sentences ahead.

        Batches make Stanza faster, and make no difference to the built-in annotator.
        """
        if isinstance(sentences, str):
            raise TypeError("parse_stream takes many sentences; give one to parse, or running text to split")
        if batch_size < 1:
            raise ValueError(f"batch_size is at least 1, not {batch_size}")
        return self._stream(iter(sentences), batch_size)

    def split(self, text: str) -> list[str]:
        """The sentences of running text."""
        return list(self._parser.annotator.split(text))

    def _stream(self, sentences: Iterator[str], batch_size: int) -> Iterator[AlignedGraph]:
        while texts := [Text(sentence) for sentence in islice(sentences, batch_size)]:
            parses = self._parser.parse_batch([text.composed for text in texts])
            yield from map(_aligned, parses, texts)


def _aligned(parse: core.Parse, text: Text) -> AlignedGraph:
    try:
        written = to_object(parse.graph)
    except InputError as error:
        return _aligned(core.Parse(failure=error.problem), text)
    spans = {
        node: (parse.words[word].start, parse.words[word].end) for node, word in enumerate(parse.word_of)
    }
    return with_alignments(written, parse.graph, text, parse.tokens, spans, parse.failure)


def load_parser(model: str | PathLike[str] | None = None) -> Parser:
    """Load a model file or a run folder; by default, the shipped English model.

    A model that is missing or damaged is an `InputError`.

    >>> import amrbatch
    >>> graph = amrbatch.load_parser().parse("The boy wants to go.")
    >>> "boy" in [instance.target for instance in graph.instances()]
    True
    """
    return Parser(loading.load_parser(None if model is None else Path(model).expanduser()))
