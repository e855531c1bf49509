"""Graphs as SVG: a tidy tree, with dashed curves for reentrant edges.

A drawing has no ids, style sheet or script, so a page can hold any number of them. The group of each node has
`data-node`, its index in the graph, and those of each edge and its role have `data-edge`.

>>> from amrbatch.amr.notation import from_penman
>>> svg = to_svg(from_penman("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))"))
>>> svg.count("data-node="), svg.count('class="edge reentrant"')
(3, 1)
"""

import unicodedata
from collections.abc import Iterator
from html import escape
from math import dist
from typing import NamedTuple

from amrbatch.amr.drawing.captions import showable
from amrbatch.amr.drawing.curves import Box, Curve, Point, Router, points_along
from amrbatch.amr.drawing.layout import tidy_centres
from amrbatch.amr.graph import Graph

_FONT = "Menlo,Consolas,'DejaVu Sans Mono','Liberation Mono',monospace"
_NODE_FONT, _ROLE_FONT = 13, 11
_EMS_PER_LETTER = 0.61
_LONGEST_LABEL = 40
_NODE_HEIGHT, _ROLE_HEIGHT = 26, 14
_NODE_PADDING, _ROLE_PADDING = 8, 2
_ROLE_RISE = 26  # from the top of a role to that of the node under it
_ROW = 84
_GAP = 16
_MARGIN = 8
_ARROW_LENGTH, _ARROW_HALF_WIDTH = 7, 3.5

_INK, _LINE, _REENTRANT = "#1c2430", "#667085", "#b4337a"
_CONCEPT = 'rx="12" fill="#e8f1fb" stroke="#3d76b4"'
_CONSTANT = 'fill="#fdf4dc" stroke="#b58a1e"'


class _Slot(NamedTuple):
    """A place in the tree: a role over its node. That of a reentrant edge is a leaf with only the role."""

    node: int | None
    edge: int | None  # None at the top
    depth: int


class _Placed(NamedTuple):
    nodes: dict[int, Box]
    roles: dict[int, Box]  # by edge
    reentrant: set[int]


def to_svg(graph: Graph) -> str:
    """One `<svg>` element, which is also a whole SVG file."""
    nodes, roles, reentrant = _place(graph)
    boxes = [*nodes.values(), *roles.values()]
    router = Router(boxes)
    curves = {edge: router.route(roles[edge], nodes[graph.edges[edge].target]) for edge in reentrant}
    left, top, width, height = _frame(boxes, list(curves.values()))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="amr" role="img" width="{width}" height="{height}" '
        f'aria-label="AMR graph of {_escaped(graph.nodes[0].label)}" viewBox="{left} {top} {width} {height}" '
        f'font-family="{_FONT}" text-anchor="middle">',
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>',
    ]
    for index, (source, _, target) in enumerate(graph.edges):
        parts.append(_edge(index, nodes[source], roles[index], nodes[target], curves.get(index)))
    for index, edge in enumerate(graph.edges):
        colour = _REENTRANT if index in reentrant else _INK
        role = _labelled(roles[index], 'fill="#fff"', f":{edge.role}", _ROLE_FONT, colour)
        parts.append(f'<g class="role" data-edge="{index}">{role}</g>')
    for index, (label, variable) in enumerate(graph.nodes):
        kind, look = ("constant", _CONSTANT) if variable is None else ("concept", _CONCEPT)
        title = _escaped(label if variable is None else f"{variable} / {label}")
        node = _labelled(nodes[index], look, label, _NODE_FONT, _INK)
        parts.append(f'<g class="node {kind}" data-node="{index}"><title>{title}</title>{node}</g>')
    return "\n".join([*parts, "</svg>"])


def _spanning_tree(graph: Graph) -> tuple[list[_Slot], list[list[int]]]:
    """Breadth first, so that a node with several parents hangs from the one nearest the top."""
    outgoing: list[list[int]] = [[] for _ in graph.nodes]
    for index, edge in enumerate(graph.edges):
        outgoing[edge.source].append(index)
    slots = [_Slot(0, None, 0)]
    children: list[list[int]] = []
    placed = {0}
    for slot in slots:  # which grows as it is read
        children.append([])
        for index in [] if slot.node is None else outgoing[slot.node]:
            target = graph.edges[index].target
            children[-1].append(len(slots))
            slots.append(_Slot(None if target in placed else target, index, slot.depth + 1))
            placed.add(target)
    return slots, children


def _place(graph: Graph) -> _Placed:
    slots, children = _spanning_tree(graph)
    node_widths = [_width(node.label, _NODE_FONT) + 2 * _NODE_PADDING for node in graph.nodes]
    role_widths = [_width(f":{edge.role}", _ROLE_FONT) + 2 * _ROLE_PADDING for edge in graph.edges]
    widths = [
        max(0 if node is None else node_widths[node], 0 if edge is None else role_widths[edge])
        for node, edge, _ in slots
    ]
    placed = _Placed({}, {}, set())
    for (node, edge, depth), x in zip(slots, tidy_centres(children, widths, _GAP), strict=True):
        if node is not None:
            placed.nodes[node] = _box(x, depth * _ROW, node_widths[node], _NODE_HEIGHT)
        if edge is not None:
            placed.roles[edge] = _box(x, depth * _ROW - _ROLE_RISE, role_widths[edge], _ROLE_HEIGHT)
            if node is None:
                placed.reentrant.add(edge)
    return placed


def _box(x: float, top: float, width: float, height: float) -> Box:
    return Box(x - width / 2, top, x + width / 2, top + height)


def _frame(boxes: list[Box], curves: list[Curve]) -> tuple[int, int, int, int]:
    """Left, top, width and height."""

    def points() -> Iterator[Point]:
        for box in boxes:
            yield from ((box.left, box.top), (box.right, box.bottom))
        for curve in curves:
            yield from points_along(curve)

    xs, ys = zip(*points(), strict=True)
    left, top = round(min(xs)) - _MARGIN, round(min(ys)) - _MARGIN
    return left, top, round(max(xs)) + _MARGIN - left, round(max(ys)) + _MARGIN - top


def _edge(index: int, source: Box, role: Box, target: Box, curve: Curve | None) -> str:
    """From the source down to the role, and on from there: straight down, or along the curve."""
    between = (source.bottom + role.top) / 2
    path = _path(((source.x, source.bottom), (source.x, between), (role.x, between), (role.x, role.top)))
    if curve is None:
        kind, colour, dashes = "edge", _LINE, ""
        path += f"V{_number(target.top)}"
        arrow = _arrow((role.x, role.top), (target.x, target.top))
    else:
        kind, colour, dashes = "edge reentrant", _REENTRANT, ' stroke-dasharray="4 3"'
        path += _path(curve)
        arrow = _arrow(points_along(curve)[-2], curve[-1])
    return (
        f'<g class="{kind}" data-edge="{index}"><path d="{path}" fill="none" stroke="{colour}"{dashes}/>'
        f'<polygon points="{arrow}" fill="{colour}"/></g>'
    )


def _path(curve: Curve) -> str:
    return f"M{_points(curve[0])}C{_points(*curve[1:])}"


def _arrow(origin: Point, tip: Point) -> str:
    length = dist(origin, tip) or 1
    across, down = (tip[0] - origin[0]) / length, (tip[1] - origin[1]) / length
    x, y = tip[0] - _ARROW_LENGTH * across, tip[1] - _ARROW_LENGTH * down
    dx, dy = _ARROW_HALF_WIDTH * down, -_ARROW_HALF_WIDTH * across
    return _points(tip, (x + dx, y + dy), (x - dx, y - dy))


def _labelled(box: Box, look: str, label: str, size: int, colour: str) -> str:
    shown = _shortened(label)
    # Other scripts come from fonts of unknown width, so the viewer is told to make them fit.
    fit = f' textLength="{_number(_width(label, size))}" lengthAdjust="spacingAndGlyphs"'
    return (
        f'<rect x="{_number(box.left)}" y="{_number(box.top)}" width="{_number(box.right - box.left)}" '
        f'height="{_number(box.bottom - box.top)}" {look}/>'
        f'<text x="{_number(box.x)}" y="{_number(box.y + size / 3)}" font-size="{size}" fill="{colour}"'
        f"{'' if shown.isascii() else fit}>{_escaped(shown)}</text>"
    )


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"


def _width(label: str, size: int) -> float:
    letters = (letter for letter in _shortened(label) if not unicodedata.combining(letter))
    ems = sum(1 if unicodedata.east_asian_width(letter) in "WF" else _EMS_PER_LETTER for letter in letters)
    return size * max(ems, _EMS_PER_LETTER)


def _escaped(text: str) -> str:
    return escape(showable(text))


def _points(*points: Point) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
