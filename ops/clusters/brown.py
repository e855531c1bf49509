"""Brown's clustering, by the windowed greedy merging of Liang (2005), section 4.1.

Words enter a window in order of frequency. Once it holds more than the wanted number of classes, the two
are merged whose merging loses the least of

    the sum, over classes a and b in the window, of  n(a, b) log( n(a, b) / (n(a) n(b)) ),

which is the mutual information of adjacent classes but for constants. When all words are in, the merging
goes on down to one class, and those last merges are the tree.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import xlogy

Counts = NDArray[np.int64]
Losses = NDArray[np.float64]

BOUNDARY = ""
"""Stands between sentences. It is clustered like a word, and left out of the result."""


def brown_paths(sentences: Iterable[Sequence[str]], classes: int, min_count: int) -> dict[str, str]:
    """The path of each word that occurs at least `min_count` times."""
    text = [word for sentence in sentences for word in (BOUNDARY, *sentence)] + [BOUNDARY]
    counts = Counter(text)
    words = sorted((word for word in counts if counts[word] >= min_count), key=lambda w: (-counts[w], w))
    if not words:
        return {}
    numbers = {word: number for number, word in enumerate(words)}
    pairs = [(numbers[a], numbers[b]) for a, b in pairwise(text) if a in numbers and b in numbers]
    places = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    bigrams = csr_array((np.ones(len(pairs), np.int64), tuple(places)), shape=(len(words), len(words)))

    window = Window(bigrams, classes + 1)
    for number, word in enumerate(words):
        window.add(number, counts[word])
        if number >= classes:
            window.merge(*window.cheapest_pair())
    paths = dict.fromkeys(words, "")
    for _ in range(min(classes, len(words)) - 1):
        pair = window.cheapest_pair()
        for bit, slot in zip("01", pair, strict=True):
            for number in window.members[slot]:
                paths[words[number]] = bit + paths[words[number]]
        window.merge(*pair)
    return {word: path or "0" for word, path in paths.items() if word != BOUNDARY}


class Window:
    """The classes under consideration, each in a slot, and what it would lose to merge any two.

    The loss has a part from n(a, b) log n(a, b), which is kept up to date, and a part from the classes'
    sizes, which is cheap to compute afresh. So a step takes time in the square of the number of slots.
    """

    def __init__(self, bigrams: csr_array, slots: int):
        self.members: list[list[int]] = [[] for _ in range(slots)]
        self._following, self._preceding = bigrams, bigrams.T.tocsr()
        self._slot_of = np.full(bigrams.shape[0], slots)  # one past the last slot: not yet in the window
        self._sizes = np.zeros(slots, np.int64)
        self._bigrams = np.zeros((slots, slots), np.int64)
        self._bigram_losses = np.zeros((slots, slots))
        self._log_joint_sizes = np.zeros((slots, slots))
        every_count = np.arange(4 * bigrams.sum() + 1)  # pairing a class with itself counts it fourfold
        self._n_log_n = xlogy(every_count, every_count)

    def add(self, word: int, count: int) -> None:
        """Give a word a class of its own."""
        slot = self.members.index([])
        self.members[slot], self._slot_of[word], self._sizes[slot] = [word], slot, count
        self._set_bigrams(slot, self._by_slot(self._following, word), self._by_slot(self._preceding, word))

    def merge(self, kept: int, emptied: int) -> None:
        self._slot_of[self.members[emptied]] = kept
        self.members[kept] += self.members[emptied]
        self.members[emptied] = []
        self._sizes[kept] += self._sizes[emptied]
        self._sizes[emptied] = 0
        row, column = (counts[kept] + counts[emptied] for counts in (self._bigrams, self._bigrams.T))
        row[kept] = column[kept] = row[kept] + row[emptied]
        row[emptied] = column[emptied] = 0
        self._set_bigrams(emptied, np.zeros_like(row), np.zeros_like(column))
        self._set_bigrams(kept, row, column)

    def cheapest_pair(self) -> tuple[int, int]:
        """The slots of the two classes to merge, the more frequent first."""
        ends = self._bigrams.sum(axis=0) + self._bigrams.sum(axis=1)
        apart = np.where(self._sizes > 0, xlogy(ends, self._sizes), -np.inf)
        losses = np.add.outer(ends.astype(float), ends.astype(float))
        losses *= self._log_joint_sizes
        losses += self._bigram_losses
        losses -= apart
        losses -= apart[:, None]
        np.fill_diagonal(losses, np.inf)
        first, second = sorted(divmod(int(losses.argmin()), len(losses)))
        return (first, second) if self._sizes[first] >= self._sizes[second] else (second, first)

    def _by_slot(self, neighbours: csr_array, word: int) -> Counts:
        row = slice(*neighbours.indptr[word : word + 2])
        slots = self._slot_of[neighbours.indices[row]]
        return np.bincount(slots, neighbours.data[row], len(self.members) + 1)[:-1].astype(np.int64)

    def _set_bigrams(self, slot: int, row: Counts, column: Counts) -> None:
        for counts, new in ((self._bigrams, row), (self._bigrams.T, column)):
            self._change_context(counts[slot], new)
        self._bigrams[slot], self._bigrams[:, slot] = row, column
        self._bigram_losses[slot] = self._bigram_losses[:, slot] = self._bigram_losses_of(slot)
        joint_sizes = np.maximum(self._sizes + self._sizes[slot], 1)
        self._log_joint_sizes[slot] = self._log_joint_sizes[:, slot] = np.log(joint_sizes)

    def _change_context(self, old: Counts, new: Counts) -> None:
        """Update the losses of all pairs for a change in how often each class stands beside a third."""
        changed = np.flatnonzero(old != new)
        change = self._pooling(new[changed, None], new) - self._pooling(old[changed, None], old)
        self._bigram_losses[changed] += change
        change[:, changed] = 0
        self._bigram_losses[:, changed] += change.T

    def _bigram_losses_of(self, slot: int) -> Losses:
        """For merging this class with each other."""
        inside, own = self._bigrams.diagonal(), self._bigrams[slot, slot]
        row, column = self._bigrams[slot], self._bigrams[:, slot]
        # The four counts within the pair become one.
        losses = self._pooling(own, row) + self._pooling(column, inside)
        losses += self._pooling(own + row, column + inside)
        for counts in (self._bigrams, self._bigrams.T):
            contexts = np.flatnonzero(counts[:, slot])
            contexts = contexts[contexts != slot]
            terms = self._pooling(counts[contexts, slot, None], counts[contexts])
            terms[np.arange(len(contexts)), contexts] = 0  # the other class of the pair is no context
            losses += terms.sum(axis=0)
        return losses

    def _pooling(self, first: Counts, second: Counts) -> Losses:
        """What the sum of n log n loses when two counts become one. Nothing, if either is zero."""
        return self._n_log_n[first] + self._n_log_n[second] - self._n_log_n[first + second]
