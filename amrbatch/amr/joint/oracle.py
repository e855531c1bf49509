"""The gold edges that the component-wise search can build: the paper's "pseudo-gold" graph."""

from collections import Counter
from collections.abc import Iterable, Sequence

from amrbatch.amr.joint.components import MOST_CHILDREN, MOST_PARENTS, WINDOW

Arc = tuple[int, int, int]


def buildable(arcs: Iterable[Arc], ports: Sequence[int], core: Sequence[int]) -> list[Arc]:
    """`ports` has the number of each fragment's ports, which count from 1.

    A fragment gets one edge to each component and one from it. Of several, the shortest is kept.
    """
    fragment_of = [-1, *(fragment for fragment, count in enumerate(ports) for _ in range(count))]
    arriving: list[list[Arc]] = [[] for _ in ports]
    kept: list[Arc] = []
    for arc in sorted(arcs, key=lambda arc: abs(arc[0] - arc[1])):
        (arriving[fragment_of[max(arc[:2])]] if arc[0] else kept).append(arc)
    component = list(range(len(ports)))
    loads: Counter[tuple[str, int]] = Counter()
    used: set[object] = set()
    for fragment, found in enumerate(arriving):
        joined = set()
        for source, target, label in found:
            other = component[fragment_of[min(source, target)]]
            claims = {(fragment, other, source > target), frozenset((source, target))}
            claims |= {(source, label)} if label in core else set()
            has_room = loads["children", source] < MOST_CHILDREN and loads["parents", target] < MOST_PARENTS
            if has_room and abs(source - target) <= WINDOW and not claims & used:
                kept.append((source, target, label))
                loads.update([("children", source), ("parents", target)])
                used |= claims
                joined.add(other)
        component = [fragment if each in joined else each for each in component]
    return kept
