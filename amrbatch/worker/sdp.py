"""The work units of semantic dependencies."""

from amrbatch.amr.parser import refusal_of
from amrbatch.amr.sources import Input
from amrbatch.sdp.files import format_graph, opening
from amrbatch.sdp.graphs import SemanticGraph, without_tree
from amrbatch.sdp.model import Preparer, SemanticParser
from amrbatch.store.records import Record
from amrbatch.worker.parsing import Piece


class Prepare:
    def __init__(self, preparer: Preparer) -> None:
        self._preparer = preparer

    def __call__(self, index: int, record: Record) -> Record:
        return {**record, "sentence": self._preparer.prepared(SemanticGraph.unpack(record).sentence)}


class PredictGraph:
    def __init__(self, parser: SemanticParser) -> None:
        self._parser = parser

    def __call__(self, index: int, record: Record) -> Record:
        return self._parser.parse(record["id"], SemanticGraph.unpack(record).sentence).pack()


class ParseDependencies:
    """The `ParseWork` of `amrbatch parse`. A sentence that fails is written with no arcs."""

    def __init__(self, parser: SemanticParser, layout: str) -> None:
        self._parser = parser
        self._layout = layout
        self.annotator = parser.preparer.annotator
        self.opening = opening(layout).encode()

    def __call__(self, index: int, batch: list[Input]) -> list[Piece]:
        return list(map(self._piece, batch))

    def _piece(self, item: Input) -> Piece:
        if refusal := refusal_of(item.text):
            return self.failed(item, refusal)
        try:
            if given := item.annotated or item.tokenised:
                sentence = self._parser.preparer.prepared(given)
            else:
                (sentence,) = self.annotator.annotate([item.text])
            if not sentence.tokens:
                return self.failed(item, "the sentence has no tokens")
            return self._written(self._parser.parse(item.id, sentence), None)
        except Exception as error:
            return self.failed(item, str(error) or type(error).__name__)

    def failed(self, item: Input, reason: str) -> Piece:
        rows = [(form, "_", "_") for form in item.text.split() or ["_"]]
        sentence = item.annotated or item.tokenised or without_tree(rows)
        return self._written(SemanticGraph(item.id, sentence), reason)

    def _written(self, graph: SemanticGraph, failure: str | None) -> Piece:
        text = format_graph(graph, self._layout)
        if failure is not None and self._layout == "conllu":  # SDP files have no place for a remark
            text = f"# fallback = {' '.join(failure.split())}\n{text}"
        return Piece(text.encode(errors="replace"), failure)
