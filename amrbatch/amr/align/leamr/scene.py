"""A graph beside the spans of its sentence: what every layer looks at."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from amrbatch.amr.align.layers import Alignment
from amrbatch.amr.align.leamr.spans import segment
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.distances import tree_distance
from amrbatch.amr.graph import Graph
from amrbatch.amr.word import Word
from amrbatch.text.sentence import ROOT

NOWHERE = -1
FAR = 6  # distances in the tree beyond this are all alike


class Scene(Structure):
    """Spans are known by their numbers."""

    def __init__(self, graph: Graph, words: Sequence[Word]) -> None:
        super().__init__(graph)
        self.words = words
        self.spans, self.units, self.numbers = segment(self, words)
        self.span_of_word = [span for span, (start, end) in enumerate(self.spans) for _ in range(start, end)]
        self.forms = [" ".join(word.text for word in words[start:end]).lower() for start, end in self.spans]
        self.keys = [" ".join(word.lemma for word in words[start:end]) for start, end in self.spans]
        self._heads = [self._head(start, end) for start, end in self.spans]
        self._distances: dict[tuple[int, int], int] = {}

    def _head(self, start: int, end: int) -> int:
        if end - start == 1:
            return start
        tops = [word for word in range(start, end) if not start <= self.words[word].head < end]
        return max(tops, key=lambda word: (self.words[word].upos != "PUNCT", word))

    def tokens(self, span: int) -> tuple[int, ...]:
        return tuple(range(*self.spans[span]))

    def head(self, span: int) -> Word:
        """The word of the span that is highest in the tree."""
        return self.words[self._heads[span]]

    def governor(self, span: int) -> int:
        """The span on which this one depends, or NOWHERE."""
        above = self.head(span).head
        return NOWHERE if above == ROOT else self.span_of_word[above]

    def steps(self, first: int, second: int) -> int:
        """Between two spans in the dependency tree, up to FAR."""
        pair = (first, second) if first < second else (second, first)
        if pair not in self._distances:
            self._distances[pair] = min(
                tree_distance(self.words, self._heads[first], self._heads[second]), FAR
            )
        return self._distances[pair]

    def offsets(self, span_of: Sequence[int], span: int, edge: int) -> tuple[int, int]:
        """From a span to those of an edge's parent and child, in the order of the sentence."""
        source, _, target = self.graph.edges[edge]
        return span_of[source] - span, span_of[target] - span

    def spans_of_nodes(self, subgraphs: Iterable[Alignment]) -> list[int]:
        span_of = [NOWHERE] * len(self.labels)
        for alignment in subgraphs:
            for node in alignment.nodes:
                span_of[node] = self.span_of_word[alignment.tokens[0]]
        return span_of

    @cached_property
    def triples(self) -> list[list[tuple[int, str]]]:
        """For each node, its children, each with the text of its (concept, role, concept)."""
        concepts = self.concepts
        return [
            [(child, f"{concepts[node]} :{role} {concepts[child]}") for role, child in children]
            for node, children in enumerate(self.children)
        ]
