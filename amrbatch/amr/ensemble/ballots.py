"""What each member says of each slot, and of the relations between slots."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from amrbatch.amr.ensemble.slots import align, forward, span_of
from amrbatch.amr.graph import Edge
from amrbatch.amr.numbering import NUMBERED
from amrbatch.amr.parser import Parse
from amrbatch.text.tokens import Span

T = TypeVar("T", bound=Hashable)

Voters = set[int]  # members, by their place


class Constant(NamedTuple):
    label: str
    repeat: int  # how often its concept has had it under this role already, as in "Bora Bora"


class Triple(NamedTuple):
    source: int
    role: str  # never an inverse, and `op` for `op1`, `op2` and so on
    target: int | Constant


class Mention(NamedTuple):
    """A triple as one member has it."""

    number: int  # of a numbered role, or else 0
    is_turned: bool  # written from its target
    span: Span  # of its target


def strength(voters: Collection[int]) -> tuple[int, list[int]]:
    """Sorts more votes first, and of as many, those with the earlier member."""
    return -len(voters), sorted(voters)


def plurality(choices: Mapping[int, T]) -> T:
    """
    >>> plurality({0: "a", 1: "b", 2: "b"}), plurality({1: "b", 2: "c"})
    ('b', 'b')
    """
    voters: dict[T, Voters] = defaultdict(set)
    for member, choice in choices.items():
        voters[choice].add(member)
    return min(voters, key=lambda choice: strength(voters[choice]))


class Ballots:
    """Each innermost map is by member."""

    def __init__(self, parses: Sequence[Parse]) -> None:
        self.members = set(range(len(parses)))
        self.tops: dict[int, int] = {}
        self.labels: dict[int, dict[int, str]] = defaultdict(dict)
        self.spans: dict[int, dict[int, Span]] = defaultdict(dict)
        self.triples: dict[Triple, dict[int, Mention]] = defaultdict(dict)
        for member, (parse, slots) in enumerate(zip(parses, align(parses), strict=True)):
            self.tops[member] = slots[0]
            for node, slot in sorted(slots.items()):
                self.labels[slot][member] = parse.graph.nodes[node].label
                self.spans[slot][member] = span_of(parse, node)
            for edge in parse.graph.edges:
                self._add(member, parse, slots, edge)

    def _add(self, member: int, parse: Parse, slots: Mapping[int, int], edge: Edge) -> None:
        source, role, target = forward(edge) if edge.target in slots else edge
        base = role.rstrip("0123456789")
        number = int(role[len(base) :] or 1) if base in NUMBERED else 0
        role = base if base in NUMBERED else role
        if target in slots:
            triple = Triple(slots[source], role, slots[target])
        else:
            constant = Constant(parse.graph.nodes[target].label, 0)
            while base in NUMBERED and member in self.triples[Triple(slots[source], role, constant)]:
                constant = constant._replace(repeat=constant.repeat + 1)
            triple = Triple(slots[source], role, constant)
        self.triples[triple].setdefault(
            member, Mention(number, source != edge.source, span_of(parse, target))
        )
