"""Nodes and actions of the compiled core, as Python sees them."""

from typing import NamedTuple


class Stand(NamedTuple):
    """A node of the parser's tree."""

    label: str  # in lower case, and without quotes
    parent: int  # its place in the same list, or -1
    role: str
    word: int  # its own, or that of the node from which it was inserted
    site: int  # the word whose place in the dependency tree it has taken
    inserted: bool


class Move(NamedTuple):
    kind: str  # as in Table 1
    label: str | None  # the concept or role that it gives
    general: str | None  # WORD, LEMMA or VERB, if that is how it gives the concept
    sigma: Stand
    beta: Stand | None
    kappa: Stand | None

    def __str__(self) -> str:
        parameter = self.kappa.label if self.kappa else self.general or self.label
        return self.kind if parameter is None else f"{self.kind}({parameter})"
