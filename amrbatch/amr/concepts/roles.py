"""The roles that each concept may have and fill, and with them, pieces as the nodes of an arc parser."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.pieces import Piece, Spec, general, kind_of, piece_of
from amrbatch.amr.labels import CORE_ROLE, ROLE
from amrbatch.amr.remembering import remembered
from amrbatch.learn.hashing import hash_text
from amrbatch.sdp.context import Context
from amrbatch.sdp.nodes import MAX_LABELS, Nodes, label_bits, packed_labels
from amrbatch.sdp.structures import TOP, Profile
from amrbatch.store.shapes import checked_names, checked_table

Chosen = Sequence[tuple[int, Spec]]
"""Fragments in order, each after its head word."""

_SINGLE = frozenset(["name", "polarity", "mode", "unit", "value", "day", "month", "year"])
_COMMON = 0.002  # of the edges from a kind of concept
_OPEN = ("frame", "concept")


def learn_roles(golds: Iterable[Gold], frames: Mapping[str, str]) -> dict[str, Any]:
    """`frames` has the digits of each listed frame's core roles."""
    totals: Counter[str] = Counter({"mod": 1})
    outgoing: dict[str, Counter[str]] = defaultdict(Counter)
    incoming: dict[str, set[str]] = defaultdict(set)
    for spans, edges in golds:
        labels = {
            node: label
            for span in spans
            for node, label in zip(span.nodes, piece_of(span.spec).labels, strict=True)
        }
        for source, role, target in edges:
            totals[role] += 1
            outgoing[labels[source]][role] += 1
            outgoing[f" {kind_of(labels[source])}"][role] += 1
            incoming[kind_of(labels[target])].add(role)
    roles = ["TOP", *dict(totals.most_common(MAX_LABELS - 1))]
    numbers = {role: number for number, role in enumerate(roles)}
    common = {}
    for kind in _OPEN:
        found = outgoing.pop(f" {kind}", Counter())
        common[kind] = {"mod", *(role for role, count in found.items() if count >= _COMMON * found.total())}
    common["concept"] = {role for role in common["concept"] if not CORE_ROLE.fullmatch(role)}

    def listed(found: Iterable[str]) -> list[int]:
        return sorted(numbers[role] for role in found if role in numbers)

    extra = {
        label: listed(found.keys() - _free(common[kind_of(label)], label in frames))
        for label, found in outgoing.items()
    }
    return {
        "roles": roles,
        "common": {kind: listed(found) for kind, found in common.items()},
        "outgoing": {label: found for label, found in extra.items() if found},
        "incoming": {kind: listed(found) for kind, found in incoming.items()},
    }


def _free(roles: Iterable[str], is_listed: bool) -> set[str]:
    """A listed frame has only its own core roles."""
    return {role for role in roles if not (is_listed and CORE_ROLE.fullmatch(role))}


class Roles:
    def __init__(self, content: Mapping[str, Any], frames: Mapping[str, str]) -> None:
        self._given = content, frames
        self.names = checked_names(content["roles"], "the roles")
        if len(self.names) > MAX_LABELS or not all(map(ROLE.fullmatch, self.names)):
            raise ValueError("the roles are too many, or one cannot be written in PENMAN")
        self.numbers = {role: number for number, role in enumerate(self.names)}
        self.core = [number for role, number in self.numbers.items() if CORE_ROLE.fullmatch(role)]
        self.unique = [TOP, *self.core, *(number for role, number in self.numbers.items() if role in _SINGLE)]
        self._frames = checked_table(frames, "the frames' roles")
        known = range(len(self.names))
        self._common, self._outgoing, self._incoming = (
            {key: label_bits(map(known.__getitem__, found)) for key, found in content[table].items()}
            for table in ("common", "outgoing", "incoming")
        )
        if not self._common.keys() >= set(_OPEN):
            raise ValueError("the roles of frames, or of other concepts, are missing")
        self._core, self._unique = label_bits(self.core), label_bits(self.unique)
        self._into_any = self._named([self.names[TOP], "mod"])
        self._of_digits = lru_cache(1 << 8)(lambda digits: self._named(f"ARG{n}" for n in digits))
        self.profiles = remembered(1 << 14)(self._profiles)

    def __reduce__(self) -> tuple[type, tuple[Mapping[str, Any], Mapping[str, str]]]:
        return Roles, self._given

    def nodes(self, context: Context, chosen: Chosen) -> Nodes:
        """The ports of the fragments, in order."""
        profiles = self.profiles
        return Nodes(
            context,
            [(word, piece, each) for piece, (word, spec) in enumerate(chosen) for each in profiles(spec)],
        )

    def _profiles(self, spec: Spec) -> tuple[Profile, ...]:
        if not spec[0]:
            return ()
        piece = piece_of(spec)
        return tuple([self._profile(spec, piece, port) for port in piece.ports])

    def _profile(self, spec: Spec, piece: Piece, port: int) -> Profile:
        label = piece.labels[port]
        kind = kind_of(label)
        inner, place = _surroundings(piece.edges, port, piece.outermost)
        outgoing, incoming = 0, self._incoming.get(kind, 0)
        if kind in _OPEN:
            outgoing = self._roles_of(label, kind) & ~(self._named(inner) & self._unique)
            incoming |= self._into_any
        sort = (
            "entity"
            if "name" in inner
            else label.rpartition("-")[2]
            if label.endswith(("-91", "-quantity"))
            else kind
        )
        traits = (
            general(label),
            sort,
            place,
            str(spec[1]),
            self._frames.get(label, label[-3:] if kind == "frame" else kind),
            general(spec[0]),
        )
        return Profile(packed_labels(outgoing), packed_labels(incoming), tuple(map(hash_text, traits)))

    def _roles_of(self, label: str, kind: str) -> int:
        """A listed frame has only its own core roles, and those that training has shown with it."""
        roles = self._common[kind]
        if label in self._frames:
            roles = roles & ~self._core | self._of_digits(self._frames[label])
        return roles | self._outgoing.get(label, 0)

    def _named(self, roles: Iterable[str]) -> int:
        return label_bits([self.numbers[role] for role in roles if role in self.numbers])


@lru_cache(1 << 12)
def _surroundings(edges: Sequence[tuple[int, str, int]], port: int, outermost: int) -> tuple[list[str], str]:
    """The roles that a port has within its piece, and its place there as features know it."""
    inner = sorted(role for source, role, _ in edges if source == port)
    outer = sorted(role for _, role, target in edges if target == port)
    return inner, f"{port == 0} {port == outermost} {inner} {outer}"
