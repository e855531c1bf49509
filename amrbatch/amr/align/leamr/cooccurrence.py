"""How often spans and parts of graphs are in the same training sentence, whatever is aligned (section 5.2).

Every pair that is asked about is in the sentence at hand, so it counts as seen at least once. That spares the
table all the pairs that were seen only once, which are most of them.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from amrbatch.amr.align.leamr.scene import Scene
from amrbatch.learn.hashing import hash_text
from amrbatch.store.shapes import checked_counts

Items = Sequence[Sequence[str]]
"""The different spans, concepts and triples of one sentence."""

_MIXER = 0x9E3779B1
_PAIRS_AT_ONCE = 2_000_000
_LEAST_RATIO = 2  # a pair is kept if it is this much more frequent than chance


def items_of(scene: Scene) -> Items:
    triples = (triple for children in scene.triples for _, triple in children)
    return [sorted(set(texts)) for texts in (scene.keys, scene.concepts, triples)]


class Cooccurrence:
    def __init__(self, content: Mapping[str, Any]) -> None:
        self.sentences = max(int(content["sentences"]), 1)
        self._spans = checked_counts(content["spans"], "the spans' counts")  # the most frequent first
        self._concepts = checked_counts(content["concepts"], "the concepts' counts")
        self._ranks = {span: rank for rank, span in enumerate(self._spans, 1)}
        self._content = content
        self._pairs = memoryview(content["pairs"]).cast("I")
        self._counts = memoryview(content["counts"]).cast("I")
        if len(self._pairs) != len(self._counts):
            raise ValueError("the pairs and their counts differ in number")

    def __reduce__(self) -> tuple[Any, ...]:
        return Cooccurrence, (self._content,)

    def rank(self, span: str) -> int | None:
        return self._ranks.get(span)

    def together(self, span: str, part: str) -> int:
        """`part` is a concept or a triple."""
        key = (hash_text(span) * _MIXER + hash_text(part)) & 0xFFFFFFFF
        place = bisect_left(self._pairs, key)
        return max(self._counts[place], 1) if place < len(self._pairs) and self._pairs[place] == key else 1

    def chance(self, concept: str, span: str) -> float:
        """Of the concept, in a sentence that has the span."""
        return min(self.together(span, concept) / (self._spans.get(span, 1) + 1), 1.0)

    def association(self, concept: str, span: str) -> float:
        """The exponential of their pointwise mutual information."""
        return self.chance(concept, span) * (self.sentences + 1) / (self._concepts.get(concept, 1) + 1)


def count_cooccurrence(corpus: Callable[[], Iterable[Items]]) -> dict[str, Any]:
    """The content of a `Cooccurrence`. It reads the corpus twice, to hold only pairs that may recur."""
    totals: list[Counter[str]] = [Counter(), Counter(), Counter()]
    sentences = 0
    for items in corpus():
        sentences += 1
        for total, texts in zip(totals, items, strict=True):
            total.update(texts)
    spans, concepts, triples = ({text: n for text, n in total.most_common() if n > 1} for total in totals)
    parts = concepts | triples

    # A pair's key is above its expected count, in hundredths, so that one sort brings both together.
    def pairs_of(items: Items) -> NDArray[np.uint64]:
        left, right = _known(items[0], spans), _known([*items[1], *items[2]], parts)
        keys = np.add.outer(left[0] * _MIXER, right[0]) & 0xFFFFFFFF
        expected = np.minimum(np.multiply.outer(left[1], right[1]) * 100 // sentences, 0xFFFFFFFF)
        return np.ravel(keys << 32 | expected)

    pairs, counts = _tally(map(pairs_of, corpus()))
    kept = (counts > 1) & (counts * 100 >= _LEAST_RATIO * (pairs & 0xFFFFFFFF))
    return {
        "sentences": sentences,
        "spans": spans,
        "concepts": concepts,
        "pairs": (pairs[kept] >> 32).astype("<u4").tobytes(),
        "counts": counts[kept].astype("<u4").tobytes(),
    }


def _known(texts: Iterable[str], counts: Mapping[str, int]) -> NDArray[np.uint64]:
    """A row of hashes and a row of counts."""
    known = [(hash_text(text), counts[text]) for text in texts if text in counts]
    return np.array(known, np.uint64).reshape(-1, 2).T


def _tally(arrays: Iterable[NDArray[np.uint64]]) -> tuple[NDArray[np.uint64], NDArray[np.uint32]]:
    """The different values in order, and how often each is there."""
    values, counts = np.empty(0, np.uint64), np.empty(0, np.uint32)
    arrays = iter(arrays)
    while True:
        batch: list[NDArray[np.uint64]] = []
        size = 0
        while size < _PAIRS_AT_ONCE and (more := list(islice(arrays, 64))):
            batch += more
            size += sum(map(len, more))
        if not batch:
            return values, counts
        added, times = np.unique(np.concatenate(batch), return_counts=True)
        places = np.searchsorted(values, added)
        is_old = places < len(values)
        is_old[is_old] = values[places[is_old]] == added[is_old]
        counts[places[is_old]] += times[is_old].astype(np.uint32)
        values = np.insert(values, places[~is_old], added[~is_old])
        counts = np.insert(counts, places[~is_old], times[~is_old])
