"""A fragment of a graph is a core, which comes from the word, in a shape that other cores may have too.

`teacher` is the core `teach-01` in the shape `0 ARG0 person`. A label is a concept; or CONSTANT and a
value; or NAME and its words, which stands for a `name` node with its `op`s.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from amrbatch.amr.graph import invert, is_inverse
from amrbatch.amr.labels import NUMBER, plain, without_sense
from amrbatch.amr.remembering import remembered

CONSTANT, NAME = "=", "@"
SIBLING = -1  # as a parent: whatever the core is attached to, as for the `-` of "never"
MOST_NODES = 8

Shape = tuple[tuple[int, str, str], ...]
"""The parent, role and label of each node after the core, which is node 0."""
Spec = tuple[str, Shape]
"""A core and its shape."""
NOTHING: Spec = ("", ())  # of a function word


def shape(text: str) -> Shape:
    """
    >>> shape("0 ARG0-of person 1 polarity =-")
    ((0, 'ARG0-of', 'person'), (1, 'polarity', '=-'))
    """
    fields = text.split()
    return tuple(zip(map(int, fields[::3]), fields[1::3], fields[2::3], strict=True))


def as_shape(packed: Iterable[Sequence[Any]]) -> Shape:
    return tuple((parent, role, label) for parent, role, label in packed)


def directed(source: int, role: str, target: int) -> tuple[int, str, int]:
    """The one form of an edge that parsers learn.

    >>> directed(1, "ARG0-of", 2), directed(1, "domain", 2), directed(1, "time", 2)
    ((2, 'ARG0', 1), (2, 'mod', 1), (1, 'time', 2))
    """
    if is_inverse(role):
        source, role, target = target, invert(role), source
    return (target, "mod", source) if role == "domain" else (source, role, target)


@remembered(1 << 14)
def kind_of(label: str) -> str:
    """
    >>> [kind_of(label) for label in ("want-01", "boy", "=5", "=-", '="7:30"', "@New York")]
    ['frame', 'concept', 'number', '=-', 'string', 'name']
    """
    if label[0] == NAME:
        return "name"
    if label[0] == CONSTANT:
        return "number" if NUMBER.fullmatch(label, 1) else "string" if label[1:2] == '"' else label
    return "concept" if without_sense(label) == label else "frame"


def general(label: str) -> str:
    """What features know of a label. Names and values are too many to tell apart."""
    return kind_of(label) if label[0] in (NAME, CONSTANT) else label


class Piece(NamedTuple):
    labels: tuple[str, ...]
    edges: tuple[tuple[int, str, int], ...]  # directed
    ports: tuple[int, ...]  # the nodes that edges may join to other pieces
    outermost: int  # the port that stands for the whole


@remembered(1 << 14)
def piece_of(spec: Spec) -> Piece:
    core, others = spec
    labels = (core, *(label for _, _, label in others))
    edges = tuple(directed(parent, role, node) for node, (parent, role, _) in enumerate(others, 1))
    below = {target for _, _, target in edges}
    ports = tuple(
        node for node, label in enumerate(labels) if label[0] not in (NAME, CONSTANT) or node not in below
    )
    nouns = [node for node in ports if labels[node] in ("person", "thing")]
    return Piece(labels, edges, ports, [*nouns, *(node for node in ports if node not in below), *ports, 0][0])


@remembered(1 << 14)
def triples_of(spec: Spec) -> frozenset[object]:
    """Near enough what Smatch would count within the fragment."""
    if spec == NOTHING:
        return frozenset()
    labels, edges, _, _ = piece_of(spec)
    names = [label[1:].lower().split() for label in labels if label[0] == NAME]
    return frozenset(
        [
            *("name" if label[0] == NAME else plain(label) for label in labels),
            *(
                (role, labels[target][0] == NAME or labels[target] if target else "core")
                for _, role, target in edges
            ),
            *(op for name in names for op in enumerate(name)),
        ]
    )
