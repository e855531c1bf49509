"""Curves from one box of a drawing to another, which keep clear of the rest where they can."""

from bisect import bisect
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from math import dist
from typing import NamedTuple

Point = tuple[float, float]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve: its start, two control points and its end."""

_REACHES = (26, 56, 110)  # from an end to its control point
_CORNER = 10  # a curve meets the underside of a box this far from its side, clear of the tree's edges
_CLEARANCE = 3
_SAMPLES = 32
_DETOUR_PER_HIT = 200  # how much longer a curve may be to have one sample fewer behind a box


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


def points_along(curve: Curve) -> list[Point]:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = curve
    return [(a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3) for a, b, c, d in _WEIGHTS]


_WEIGHTS = [
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    for t in (step / _SAMPLES for step in range(_SAMPLES + 1))
]


class Router:
    """The boxes stand in rows: two of them have the same top and bottom, or share no height."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._rows: dict[float, list[Box]] = {}
        for box in sorted(boxes):
            self._rows.setdefault(box.top, []).append(box)
        self._tops = sorted(self._rows)

    def route(self, start: Box, end: Box) -> Curve:
        return min(_candidates(start, end), key=self._cost)

    def _cost(self, curve: Curve) -> float:
        points = points_along(curve)
        length = sum(dist(*pair) for pair in pairwise(points))
        return length + _DETOUR_PER_HIT * sum(map(self._is_covered, points[2:-2]))

    def _is_covered(self, point: Point) -> bool:
        x, y = point
        top = self._tops[max(bisect(self._tops, y + _CLEARANCE) - 1, 0)]
        row = self._rows[top]
        if y > row[0].bottom + _CLEARANCE:
            return False
        before = bisect(row, (x + _CLEARANCE,))
        return before > 0 and x < row[before - 1].right + _CLEARANCE


def _candidates(start: Box, end: Box) -> Iterator[Curve]:
    under = end.right - _CORNER if start.x >= end.x else end.left + _CORNER
    starts = [((start.x, start.bottom), (0, 1)), *_sides(start, end)]
    ends = [((under, end.bottom), (0, 1)), *_sides(end, start)]
    for (first, leaving), (last, arriving), reach in product(starts, ends, _REACHES):
        yield first, _step(first, leaving, reach), _step(last, arriving, reach), last


def _sides(box: Box, other: Box) -> Iterator[tuple[Point, tuple[int, int]]]:
    """Those that do not face away from the other box, where a curve would have to turn sharply."""
    if other.left <= box.right:
        yield (box.left, box.y), (-1, 0)
    if other.right >= box.left:
        yield (box.right, box.y), (1, 0)


def _step(point: Point, direction: tuple[int, int], length: float) -> Point:
    return point[0] + length * direction[0], point[1] + length * direction[1]
