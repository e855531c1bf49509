"""What goes into the compiled parser and comes out of it. Nodes count from 1, and 0 is the root."""

from collections.abc import Sequence
from typing import NamedTuple

TOP = 0  # the label of an arc from the root

SECOND_ORDER = ("siblings", "co-parents", "grandparents", "consecutive-siblings", "consecutive-co-parents")
PART_GROUPS = ("predicates", "arcs", "labels", "tops", *SECOND_ORDER)


class Profile(NamedTuple):
    """What a node may do, and what is known of it besides its word."""

    outgoing: bytes  # a `label_set`
    incoming: bytes
    traits: Sequence[int] = ()  # hashes, for `nodes.OWN_TRAITS`
    senses: Sequence[int] = ()  # hashes. With none, being a predicate is free.


class Structure(NamedTuple):
    arcs: Sequence[tuple[int, int, int]]  # predicate, argument and label
    senses: Sequence[tuple[int, int]] = ()  # a predicate, and the place of its sense in its profile


class Decoded(NamedTuple):
    structure: Structure
    score: float
    bound: float  # no structure scores more
    is_integral: bool  # AD3 converged with no fractions, so the structure is the best
    iterations: int
