"""What EM estimates for one layer: P_align as counts, and P_dist as Skellam distributions."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from amrbatch.store.shapes import check_types, checked_counts

NULL = ""  # the label of a span that is aligned to nothing
REACH = 40  # longer distances count as this one
_OUTLIERS = 0.02  # the share of distances taken to be uniform, since Skellam's tails are too thin for text
_PRIOR_VARIANCE, _PRIOR_WEIGHT = 20.0, 10
_BACK_OFF_WEIGHT = 2.0  # how many sightings of a span the back-off is worth


class Events(NamedTuple):
    """What the E-step saw in one sentence."""

    pairs: list[tuple[str, str]]  # a span's lemmas, and the label of what it was aligned to
    distances: list[list[int]]  # for each of the layer's distributions

    def add_ends(self, offsets: tuple[int, int]) -> None:
        """In a layer of edges, whose distributions are of the distances to the parent and to the child."""
        for seen, offset in zip(self.distances, offsets, strict=True):
            seen.append(offset)


def skellam_table(mean: float, variance: float) -> list[float]:
    """The log probabilities of the distances from -REACH to REACH, less their expected value.

    A span with no alignment has no distances, so a typical one must cost nothing.
    """
    variance = max(variance, abs(mean) + 0.5)
    distances = range(-REACH, REACH + 1)
    exact = (_skellam(distance, (variance + mean) / 2, (variance - mean) / 2) for distance in distances)
    chances = [(1 - _OUTLIERS) * chance + _OUTLIERS / len(distances) for chance in exact]
    typical = math.fsum(chance * math.log(chance) for chance in chances)
    return [round(math.log(chance) - typical, 4) for chance in chances]


def _skellam(difference: int, first: float, second: float) -> float:
    """The chance that Poisson counts with these two means differ by so much.

    This is `scipy.stats.skellam.pmf`, whose import would take a good part of a small run.
    """
    from scipy.special import ive  # type: ignore[import-untyped, unused-ignore]

    scaled_bessel = float(ive(abs(difference), 2 * math.sqrt(first * second)))
    damping = math.exp(-((math.sqrt(first) - math.sqrt(second)) ** 2))
    return damping * math.pow(first / second, difference / 2) * scaled_bessel


def estimate(corpus: Iterable[Events], distributions: int) -> dict[str, Any]:
    """The M-step. Returns the content of `Parameters`; with no events, those that EM starts from.

    A pair that was seen once is left out, or it would only confirm its own sentence's first guess.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    distances: list[Counter[int]] = [Counter() for _ in range(distributions)]
    for pairs, seen in corpus:
        for span, label in pairs:
            counts[span][label] += 1
        for tally, values in zip(distances, seen, strict=True):
            tally.update(map(_clipped, values))
    kept = {
        span: {label: n for label, n in sorted(labels.items()) if n > 1}
        for span, labels in sorted(counts.items())
    }
    return {
        "counts": {span: labels for span, labels in kept.items() if labels},
        "distances": [skellam_table(*_moments(tally)) for tally in distances],
    }


def _clipped(distance: int) -> int:
    return -REACH if distance < -REACH else REACH if distance > REACH else distance


def _moments(tally: Counter[int]) -> tuple[float, float]:
    size = tally.total() + _PRIOR_WEIGHT
    mean = sum(value * n for value, n in tally.items()) / size
    squares = sum(value * value * n for value, n in tally.items()) + _PRIOR_WEIGHT * _PRIOR_VARIANCE
    return mean, squares / size - mean * mean


class Parameters:
    def __init__(self, content: Mapping[str, Any], distributions: int) -> None:
        check_types([content["counts"]], "the alignments' counts", dict)
        self._counts = {
            span: checked_counts(labels, "a span's counts") for span, labels in content["counts"].items()
        }
        self._totals = {span: sum(labels.values()) for span, labels in self._counts.items()}
        self._distances: Sequence[Sequence[float]] = content["distances"]
        if [len(table) for table in self._distances] != [2 * REACH + 1] * distributions:
            raise ValueError("the tables of distances have the wrong size")
        if not all(math.isfinite(value) for table in self._distances for value in table):
            raise ValueError("a distance has no probability")

    def align(self, label: str, span: str, back_off: float) -> float:
        """log P_align(label | span), which is the back-off's for a span that was never seen."""
        count = self._counts[span].get(label, 0) if span in self._counts else 0
        return math.log(
            (count + _BACK_OFF_WEIGHT * back_off) / (self._totals.get(span, 0) + _BACK_OFF_WEIGHT)
        )

    def distance(self, values: Sequence[int]) -> float:
        """The log of the geometric mean of P_dist, in a layer that has one distribution."""
        (table,) = self._distances
        return sum(table[_clipped(value) + REACH] for value in values) / len(values) if values else 0.0

    def distance_to_ends(self, offsets: tuple[int, int]) -> float:
        """The log of the product of P_dist to an edge's parent and P_dist to its child."""
        to_parent, to_child = self._distances
        return to_parent[_clipped(offsets[0]) + REACH] + to_child[_clipped(offsets[1]) + REACH]
