"""How far a corpus's F1 depends on which sentences it happens to have: the percentile bootstrap."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from amrbatch.amr.smatch import Score

CONFIDENCE = 0.95
RESAMPLES = 1000
SEED = 1


def bootstrap_interval(scores: Sequence[Score]) -> tuple[float, float]:
    """The middle CONFIDENCE of the F1 of corpora drawn, with replacement, from these sentences' scores.

    >>> bootstrap_interval([Score(1, 2, 2), Score(2, 2, 2)])
    (0.5, 1.0)
    """
    if not scores:
        raise ValueError("an interval needs a score")
    return middle(resampled_f1([scores]))


def resampled_f1(
    runs: Sequence[Sequence[Score]], resamples: int = RESAMPLES, seed: int = SEED
) -> NDArray[np.float64]:
    """The runs' mean F1 on each resample. Sets of one size are resampled alike, which pairs them."""
    matches = np.array([[score.matches for score in run] for run in runs], np.int64)
    triples = np.array([[score.system + score.gold for score in run] for run in runs], np.int64)
    size = matches.shape[1]
    generator = np.random.RandomState(seed)  # the one whose stream NumPy promises never to change
    draws = (generator.randint(size, size=size, dtype=np.int64) for _ in range(resamples))
    return np.array([np.mean(2 * matches[:, d].sum(1) / np.maximum(triples[:, d].sum(1), 1)) for d in draws])


def middle(resampled: NDArray[np.float64], confidence: float = CONFIDENCE) -> tuple[float, float]:
    low, high = np.quantile(resampled, [(1 - confidence) / 2, (1 + confidence) / 2])
    return float(low), float(high)
