"""Which concepts of several parses of one sentence stand for the same thing. Those share a slot."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from amrbatch.amr.graph import Edge, directed, turned
from amrbatch.amr.labels import without_sense
from amrbatch.amr.parser import Parse
from amrbatch.text.tokens import Span


class Concept(NamedTuple):
    label: str
    span: Span  # of characters, since parsers differ in their words
    links: list[tuple[str, int]]  # the role towards each neighbour, and that neighbour


def span_of(parse: Parse, node: int) -> Span:
    word = parse.words[parse.word_of[node]]
    return word.start, word.end


def forward(edge: Edge) -> Edge:
    """One form for all the ways to write a relation."""
    edge = directed(edge)
    return turned(edge) if edge.role == "domain" else edge


Clue = Callable[[Concept, dict[int, int]], Iterable[Hashable]]
"""What a concept must have in common with another, given the slots that its parse has so far."""


def _neighbours(concept: Concept, slots: dict[int, int]) -> list[Hashable]:
    return [(role, slots[node]) for role, node in concept.links if node in slots]


_CLUES: tuple[Clue, ...] = (  # the surest first
    lambda concept, _: [(concept.span, concept.label)],
    lambda concept, _: [(concept.span, without_sense(concept.label))],
    lambda concept, slots: [(concept.label, link) for link in _neighbours(concept, slots)],
    lambda concept, _: [concept.label],
    lambda concept, slots: [(concept.span, link) for link in _neighbours(concept, slots)],
)


def align(parses: Sequence[Parse]) -> list[dict[int, int]]:
    """For each parse, the slot of each node that is no constant. No two of one parse share a slot."""
    earlier: list[tuple[dict[int, Concept], dict[int, int]]] = []
    count = 0
    for parse in parses:
        concepts = _concepts(parse)
        slots: dict[int, int] = {}
        for clue in _CLUES if earlier else ():
            if len(slots) < len(concepts):
                _match(concepts, slots, earlier, clue)
        for node in concepts:
            if node not in slots:
                slots[node], count = count, count + 1
        earlier.append((concepts, slots))
    return [slots for _, slots in earlier]


def _concepts(parse: Parse) -> dict[int, Concept]:
    concepts = {
        node: Concept(label, span_of(parse, node), [])
        for node, (label, variable) in enumerate(parse.graph.nodes)
        if variable is not None
    }
    for edge in parse.graph.edges:
        if edge.target in concepts:
            for source, role, target in (forward(edge), turned(forward(edge))):
                concepts[source].links.append((role, target))
    return concepts


def _match(
    concepts: dict[int, Concept],
    slots: dict[int, int],
    earlier: Sequence[tuple[dict[int, Concept], dict[int, int]]],
    clue: Clue,
) -> None:
    """Add to `slots` the free ones that the clue points to, those of the nearest words first."""
    taken = set(slots.values())
    free: dict[Hashable, list[tuple[int, int]]] = defaultdict(list)
    for their_concepts, their_slots in earlier:
        for node, concept in their_concepts.items():
            if their_slots[node] not in taken:
                for key in clue(concept, their_slots):
                    free[key].append((concept.span[0], their_slots[node]))
    offers = sorted(
        (abs(start - concept.span[0]), slot, node)
        for node, concept in concepts.items()
        if node not in slots
        for key in clue(concept, slots)
        for start, slot in free.get(key, ())
    )
    for _, slot, node in offers:
        if node not in slots and slot not in taken:
            slots[node] = slot
            taken.add(slot)
