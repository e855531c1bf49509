"""A sentence with its gold graph, as the stages of a run pass it on."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.word import Word


class Example(NamedTuple):
    id: str
    sentence: str
    graph: Graph
    words: Sequence[Word] = ()  # none until it has been annotated

    def pack(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def unpack(cls, record: Mapping[str, Any]) -> "Example":
        nodes, edges = record["graph"]
        graph = Graph(tuple(map(Node._make, nodes)), tuple(map(Edge._make, edges)))
        return cls(record["id"], record["sentence"], graph, list(map(Word._make, record["words"])))
