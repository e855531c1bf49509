"""From text to graphs: an annotator, the pre-processing and a trained decoder."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from amrbatch.amr.graph import Graph, Node
from amrbatch.amr.notation import to_penman
from amrbatch.amr.preprocess import Word, preprocess
from amrbatch.text.sentence import Annotator, Sentence

EMPTY = Graph((Node("amr-empty", "a"),), ())
"""The graph of a sentence with no words, and the fallback for one that cannot be parsed."""


class Parse(NamedTuple):
    graph: Graph = EMPTY
    words: Sequence[Word] = ()  # after pre-processing, each with its character offsets
    word_of: Sequence[int] = ()  # for each node, the word that it came from; empty if there are no words
    failure: str | None = None  # why the graph is only a fallback

    def penman(self, sentence_id: str, sentence: str) -> str:
        flag = {} if self.failure is None else {"fallback": self.failure}
        return to_penman(self.graph, {"id": sentence_id, **flag, "snt": sentence})


class Decoder(Protocol):
    """What a parser's model is loaded as."""

    def decode(self, words: Sequence[Word]) -> Parse: ...


class Parser:
    """Always gives a graph, so that one sentence never takes its neighbours down. Threads may share it."""

    def __init__(self, annotator: Annotator, decoder: Decoder) -> None:
        self.annotator = annotator
        self._decoder = decoder

    def parse(self, text: str) -> Parse:
        return self.parse_batch([text])[0]

    def parse_batch(self, texts: Sequence[str]) -> list[Parse]:
        """The texts are annotated together, which some annotators do much faster."""
        try:
            sentences = list(self.annotator.annotate(texts))
        except Exception as error:
            return [_fallback(error)] if len(texts) == 1 else [self.parse(text) for text in texts]
        return [self.parse_annotated(sentence) for sentence in sentences]

    def parse_annotated(self, sentence: Sentence) -> Parse:
        try:
            return self._decoder.decode(preprocess(sentence))
        except Exception as error:
            return _fallback(error)


def _fallback(error: Exception) -> Parse:
    return Parse(failure=str(error) or type(error).__name__)
