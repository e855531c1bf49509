"""How far a corpus's F1 depends on which sentences it happens to have: the percentile bootstrap."""

from collections.abc import Sequence

import numpy as np

from amrbatch.amr.smatch import Score

CONFIDENCE = 0.95
RESAMPLES = 1000
SEED = 1


def bootstrap_interval(
    scores: Sequence[Score], *, confidence: float = CONFIDENCE, resamples: int = RESAMPLES, seed: int = SEED
) -> tuple[float, float]:
    """The middle `confidence` of the F1 of corpora drawn, with replacement, from these sentences' scores.

    >>> bootstrap_interval([Score(1, 2, 2), Score(2, 2, 2)])
    (0.5, 1.0)
    """
    if not scores or resamples < 1 or not 0 < confidence < 1:
        raise ValueError("an interval needs a score, a resample, and a confidence between 0 and 1")
    matches = np.array([score.matches for score in scores], np.int64)
    triples = np.array([score.system + score.gold for score in scores], np.int64)
    generator = np.random.RandomState(seed)  # the one whose stream NumPy promises never to change
    f1s = []
    for _ in range(resamples):
        drawn = generator.randint(len(scores), size=len(scores), dtype=np.int64)
        f1s.append(2 * matches[drawn].sum() / max(triples[drawn].sum(), 1))
    low, high = np.quantile(f1s, [(1 - confidence) / 2, (1 + confidence) / 2])
    return float(low), float(high)
