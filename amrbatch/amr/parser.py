"""From text to graphs: an annotator, the pre-processing and a trained decoder."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from amrbatch.amr.graph import Graph, Node
from amrbatch.amr.notation import to_penman
from amrbatch.amr.preprocess import Word, preprocess
from amrbatch.text.sentence import Annotator

EMPTY = Graph((Node("amr-empty", "a"),), ())
"""The graph of a sentence with no words, and the fallback for one that cannot be parsed."""


class Decoder(Protocol):
    """What a parser's model is loaded as."""

    def decode(self, words: Sequence[Word]) -> Graph: ...


class Parse(NamedTuple):
    graph: Graph
    failure: str | None = None  # why the graph is only a fallback

    def penman(self, sentence_id: str, sentence: str) -> str:
        flag = {} if self.failure is None else {"fallback": self.failure}
        return to_penman(self.graph, {"id": sentence_id, **flag, "snt": sentence})


class Parser:
    def __init__(self, annotator: Annotator, decoder: Decoder) -> None:
        self._annotator = annotator
        self._decoder = decoder

    def parse(self, text: str) -> Parse:
        """Always gives a graph, so that one sentence never takes its neighbours down."""
        try:
            (sentence,) = self._annotator.annotate([text])
            words = preprocess(sentence)
            return Parse(self._decoder.decode(words) if words else EMPTY)
        except Exception as error:
            return Parse(EMPTY, str(error) or type(error).__name__)
