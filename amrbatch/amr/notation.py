"""Graphs to and from PENMAN notation.

>>> graph = from_penman("(w / want-01~e.1 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))")
>>> print(to_penman(graph, {"snt": "The boy wants to go."}))
# ::snt The boy wants to go.
(w / want-01
    :ARG0 (b / boy)
    :ARG1 (g / go-02
        :ARG0 b))
"""

import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType

from penman.types import Node as Subtree  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.syntax import parse_tree

# Deeper than these, the indentation starts again, so that the output stays linear in size.
_MARGINS = ["\n" + "    " * level for level in range(1, 101)]
_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")  # wherever `penman.loads` would split


def to_penman(
    graph: Graph, metadata: Mapping[str, str] = MappingProxyType({}), tokens: Sequence[Sequence[int]] = ()
) -> str:
    """Write a graph under its metadata. A node is defined where it is first mentioned.

    `tokens` has the tokens of each node, to be written as alignments.

    >>> to_penman(from_penman("(w / well-known)"), tokens=[(3, 4, 5)])
    '(w / well-known~e.3,4,5)'
    """
    if tokens:
        aligned = map(_aligned, graph.nodes, tokens)
        graph = Graph(tuple(aligned), graph.edges)
    lines = [f"# ::{key}{value and ' '}{_LINE_BREAK.sub(' ', value)}" for key, value in metadata.items()]
    return "\n".join([*lines, _text_of(graph)])


def from_penman(text: str) -> Graph:
    """Read one graph. Comments and alignments are dropped, and a repeated edge is kept once."""
    graph, _ = from_tree(parse_tree(re.split("\r\n|[\r\n]", text)))
    return graph


def from_tree(top: Subtree) -> tuple[Graph, int]:
    """The graph of a well-formed tree, and how many repeated edges were left out of it.

    Nodes are numbered in the order of their definitions, and edges are in the order of the text.
    """
    written = _written_edges(top)
    variables = {top[0]} | {target for _, _, target, concept in written if concept}
    nodes = [Node(_concept(top), top[0])]
    index = {top[0]: 0}
    targets: dict[tuple[str, str, str], int | None] = {}  # None stands for a variable, maybe defined later
    for source, role, target, concept in written:
        if concept:
            index[target] = len(nodes)
            nodes.append(Node(concept, target))
        if target in variables:
            targets[source, role, target] = None
        elif (source, role, target) not in targets:
            targets[source, role, target] = len(nodes)
            nodes.append(Node(target, None))
    edges = [
        Edge(index[source], role, constant or index[target])
        for (source, role, target), constant in targets.items()
    ]
    return Graph(tuple(nodes), tuple(edges)), len(written) - len(edges)


def _written_edges(top: Subtree) -> list[tuple[str, str, str, str | None]]:
    """Each edge's source, role and target, with the target's concept where the edge defines it."""
    written: list[tuple[str, str, str, str | None]] = []
    path = [(top[0], iter(top[1][1:]))]
    while path:
        source, branches = path[-1]
        for role, target in branches:
            if isinstance(target, str):
                written.append((source, unaligned(role[1:]), unaligned(target), None))
            else:
                written.append((source, unaligned(role[1:]), target[0], _concept(target)))
                path.append((target[0], iter(target[1][1:])))
                break
        else:
            path.pop()
    return written


def _concept(subtree: Subtree) -> str:
    _, branches = subtree
    _, concept = branches[0]
    return unaligned(concept)


def _aligned(node: Node, tokens: Sequence[int]) -> Node:
    return Node(f"{node.label}~e.{','.join(map(str, tokens))}", node.variable) if tokens else node


def unaligned(token: str) -> str:
    """Strip `~e.N`. A tilde inside a string is part of the string."""
    return token.rpartition("~")[0] if "~" in token and not token.endswith('"') else token


def _text_of(graph: Graph) -> str:
    """Laid out as `penman.format` does with an indent of 4, which takes three times as long."""
    nodes = graph.nodes
    outgoing: list[list[Edge]] = [[] for _ in nodes]
    for edge in graph.edges:
        outgoing[edge[0]].append(edge)
    pieces = [f"({nodes[0].variable} / {nodes[0].label}"]
    defined = {0}
    path = [iter(outgoing[0])]
    while path:
        margin = _MARGINS[(len(path) - 1) % len(_MARGINS)]
        for _, role, target in path[-1]:
            label, variable = nodes[target]
            if variable is None or target in defined:
                pieces.append(f"{margin}:{role} {variable or label}")
            else:
                defined.add(target)
                pieces.append(f"{margin}:{role} ({variable} / {label}")
                path.append(iter(outgoing[target]))
                break
        else:
            path.pop()
            pieces.append(")")
    return "".join(pieces)
