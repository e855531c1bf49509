"""Punctuation for a concept such as `multi-sentence` that has no word: a mark between its two sides."""

from amrbatch.amr.align.leamr.anchors import SURE
from amrbatch.amr.align.leamr.english import SEPARATORS
from amrbatch.amr.align.leamr.groups import Groups
from amrbatch.amr.align.leamr.scene import NOWHERE


def anchor_separators(groups: Groups) -> None:
    for node in groups.free_nodes():
        marks = SEPARATORS.get(groups.scene.labels[node])
        if marks and not _has_near_option(groups, node):
            sides = _sides(groups, node)
            if len(sides) > 1 and (span := _best_mark(groups, marks, sides[0], sides[1])) is not None:
                groups.start(node, span)


def _has_near_option(groups: Groups, node: int) -> bool:
    options, before = groups.options.get(node, {}), ["", *groups.scene.forms]
    return any(
        not groups.on_span[span]
        and (sureness == SURE or groups.is_near(node, span) or before[span] in (",", ";"))
        for span, sureness in options.items()
    )


def _sides(groups: Groups, node: int) -> list[list[int]]:
    """The spans of each part of the graph that the node joins, in the order of the sentence."""
    scene = groups.scene
    parts = [scene.unshared_below(child, node) for _, child in scene.children[node]]
    if scene.labels[node] in ("mean", "cause"):
        parts += [[parent] for role, parent in scene.parents[node] if role.endswith("-of")]
    sides = (sorted({groups.span_of[member] for member in part} - {NOWHERE}) for part in parts)
    return sorted(side for side in sides if side)


def _best_mark(groups: Groups, marks: tuple[str, ...], left: list[int], right: list[int]) -> int | None:
    """Of the free marks between the sides' middles, the one that leaves fewest spans on the wrong side."""
    forms = groups.scene.forms

    def rank(mark: int) -> tuple[int, int]:
        strays = sum(span > mark for span in left) + sum(span < mark for span in right)
        return strays, marks.index(forms[mark])

    start, end = left[len(left) // 2], right[len(right) // 2]
    between = [span for span in groups.free_spans() if start < span < end and forms[span] in marks]
    return min(between, key=rank, default=None)
