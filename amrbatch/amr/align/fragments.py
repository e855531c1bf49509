"""Alignments of graph fragments to spans of words."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from amrbatch.amr.graph import Graph
from amrbatch.amr.labels import plain, without_sense
from amrbatch.amr.word import Word

UNALIGNED = -1


class Fragment(NamedTuple):
    start: int
    end: int
    matched: list[int]  # the nodes that a rule found in the words
    attached: list[int]  # nodes that came along with those, such as the entity type above a name


def word_of_each_node(graph: Graph, words: Sequence[Word], fragments: Iterable[Fragment]) -> list[int]:
    """The Jaro step of supplement A.8: inside each fragment, pair nodes with words, best match first.

    A node that gets no word is UNALIGNED, and is left for the expert to insert.
    """
    from rapidfuzz.distance import Jaro  # here, so that parsing does not wait for it

    word_of = [UNALIGNED] * len(graph.nodes)
    for fragment in fragments:
        pairs = sorted(
            (
                -Jaro.similarity(without_sense(plain(graph.nodes[node].label)), words[word].text.lower()),
                node,
                word,
            )
            for node in fragment.matched
            for word in range(fragment.start, fragment.end)
        )
        used = set()
        for _, node, word in pairs:
            if word_of[node] == UNALIGNED and word not in used:
                word_of[node] = word
                used.add(word)
    return word_of
