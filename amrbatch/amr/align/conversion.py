"""Between the layers that users exchange, and the fragments that parsers train on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from rapidfuzz.distance import Indel

from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.align.layers import DUPLICATE, Alignment, subgraph_layer
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.graph import Graph
from amrbatch.amr.word import Word
from amrbatch.text.tokens import Span


def fragments_of(graph: Graph, subgraphs: Iterable[Alignment]) -> list[Fragment]:
    """The tokens of `subgraphs` are the words. A duplicate has no words of its own, so it is left out."""
    structure = Structure(graph)
    fragments = []
    for kind, tokens, nodes, _ in subgraphs:
        if kind != DUPLICATE:
            matched = [node for node in nodes if not _is_implied(structure, node)] or [nodes[0]]
            attached = [node for node in nodes if node not in matched]
            fragments.append(Fragment(tokens[0], tokens[-1] + 1, matched, attached))
    return fragments


def _is_implied(structure: Structure, node: int) -> bool:
    """Whether a node is there for the sake of another in its subgraph, if there is another."""
    is_entity_type = structure.child(node, "name") is not None
    return (
        is_entity_type or structure.is_notational(node) or structure.labels[node] in ("person", "thing", "-")
    )


def subgraphs_of(
    graph: Graph, fragments: Iterable[Fragment], words: Sequence[Word], tokens: Sequence[Span]
) -> list[Alignment]:
    """Fragments over `words`, as alignments to the tokens of the same text."""
    groups: dict[range, list[int]] = {}
    for start, end, matched, attached in fragments:
        groups.setdefault(overlapping(tokens, (words[start].start, words[end - 1].end)), []).extend(
            matched + attached
        )
    return subgraph_layer(graph, groups.items())


def on_words(
    graph: Graph, given: Iterable[tuple[Span, Sequence[int]]], words: Sequence[Word]
) -> list[Alignment]:
    """From nodes with their characters. A word goes to its first group, and punctuation is no word."""
    spans = [(word.start, word.end) for word in words]
    taken: set[int] = set()
    groups = []
    for characters, nodes in given:
        covered = overlapping(spans, characters)
        if covered and taken.isdisjoint(covered):
            taken.update(covered)
            groups.append((covered, nodes))
    return subgraph_layer(graph, groups)


def overlapping(spans: Sequence[Span], characters: Span) -> range:
    """The numbers of those spans, which are in order, that have any of the characters."""
    start, end = characters
    return range(
        bisect_right(spans, start, key=lambda span: span[1]),
        bisect_left(spans, end, key=lambda span: span[0]),
    )


def locate_tokens(tokens: Sequence[str], sentence: str) -> list[Span]:
    """Where each token is in the sentence, though a tokeniser may have rewritten some. Those are empty.

    >>> locate_tokens(["``", "hi", "''", "ca", "n't"], '"Hi" can\\'t')
    [(0, 0), (1, 3), (3, 3), (5, 7), (7, 10)]
    """
    joined = "".join(tokens)
    place_of = {
        start + offset: other + offset
        for start, other, size in Indel.opcodes(_folded(joined), _folded(sentence)).as_matching_blocks()
        for offset in range(size)
    }
    spans = []
    last = 0
    for token, end in zip(tokens, accumulate(map(len, tokens)), strict=True):
        places = [place_of[place] for place in range(end - len(token), end) if place in place_of]
        spans.append((places[0], places[-1] + 1) if places else (last, last))
        last = spans[-1][1]
    return spans


def _folded(text: str) -> str:
    return "".join(letter.lower()[0] for letter in text)
