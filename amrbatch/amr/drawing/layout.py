"""A tidy layout for trees whose nodes differ in width.

Subtrees are pushed together until their outlines are a gap apart, and a parent is centred over its children.

>>> tidy_centres([[1, 2], [], []], [10, 20, 40], gap=10)
[30.0, 10.0, 50.0]
"""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass
class _Outline:
    """How far a subtree reaches in each row. The deepest row is first, so that a parent is appended."""

    left: list[float]
    right: list[float]
    shift: float = 0.0  # to be added to every entry


def tidy_centres(children: Sequence[Sequence[int]], widths: Sequence[float], gap: float) -> list[float]:
    """The centre of each node, where the drawing starts at 0. A child has a higher number than its parent."""
    centres = [0.0] * len(widths)  # relative to the parent, until the last pass
    outlines: dict[int, _Outline] = {}
    for node in reversed(range(len(widths))):
        outline = _Outline([], [])
        for child in children[node]:
            outline, centres[child] = _join(outline, outlines.pop(child), gap)
        middle = centres[children[node][-1]] / 2 if children[node] else 0.0
        for child in children[node]:
            centres[child] -= middle
        outline.shift -= middle
        outline.left.append(-widths[node] / 2 - outline.shift)
        outline.right.append(widths[node] / 2 - outline.shift)
        outlines[node] = outline
    centres[0] = -min(outlines[0].left) - outlines[0].shift
    for node, below in enumerate(children):
        for child in below:
            centres[child] += centres[node]
    return centres


def _join(first: _Outline, second: _Outline, gap: float) -> tuple[_Outline, float]:
    """Their outline side by side, and how far the second moved. It costs only the rows that they share."""
    shared = range(-min(len(first.left), len(second.left)), 0)
    if not shared:
        return second, 0.0
    moved = max(first.right[row] - second.left[row] for row in shared) + first.shift - second.shift + gap
    second.shift += moved
    if len(first.left) >= len(second.left):
        for row in shared:
            first.right[row] = second.right[row] + second.shift - first.shift
        return first, moved
    for row in shared:
        second.left[row] = first.left[row] + first.shift - second.shift
    return second, moved
