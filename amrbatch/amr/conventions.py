"""Rewriting graphs of the older releases in the conventions of release 3.0.

>>> from amrbatch.amr.notation import from_penman, to_penman
>>> print(to_penman(modernised(from_penman("(b / boy :mod (t / tall :degree (m / more)))"))))
(b / boy
    :ARG1-of (h / have-degree-91
        :ARG2 (t / tall)
        :ARG3 (m / more)))
"""

from itertools import count

from amrbatch.amr.graph import Edge, Graph, Node, invert
from amrbatch.amr.notation import from_penman, to_penman

_COMPARATIVE, _SUPERLATIVE = ("more", "less", "too", "enough", "equal"), ("most", "least")
_ATTRIBUTIVE = ("mod", "ARG0-of", "ARG1-of")


def modernised(graph: Graph) -> Graph:
    """With `have-degree-91` for comparisons, and `:polarity amr-unknown` for yes-no questions."""
    nodes, edges = list(graph.nodes), list(graph.edges)
    top = 0
    for edge in graph.edges:
        source, role, target = edge
        label, variable = nodes[target]
        if role == "mode" and label == "interrogative":
            nodes[target] = _new("amr-unknown", nodes)
            edges[edges.index(edge)] = Edge(source, "polarity", target)
        elif role == "degree" and variable and label in _COMPARATIVE + _SUPERLATIVE and edge in edges:
            nodes.append(_new("have-degree-91", nodes))
            edges = _compared(
                edges, edge, len(nodes) - 1, is_top=source == top, is_most=label in _SUPERLATIVE
            )
            top = len(nodes) - 1 if source == top else top
    if tuple(edges) == graph.edges:
        return graph
    swapped = {0: top, top: 0}
    nodes[0], nodes[top] = nodes[top], nodes[0]
    moved = (Edge(swapped.get(source, source), role, swapped.get(end, end)) for source, role, end in edges)
    return from_penman(to_penman(Graph(tuple(nodes), tuple(moved))))  # which numbers the nodes in order


def _new(concept: str, nodes: list[Node]) -> Node:
    taken = {node.variable for node in nodes}
    return Node(concept, next(name for n in count() if (name := f"{concept[0]}{n or ''}") not in taken))


def _compared(edges: list[Edge], degree: Edge, frame: int, *, is_top: bool, is_most: bool) -> list[Edge]:
    """The frame takes the attribute's place, and those of its edges that belong to the comparison."""
    attribute = degree.source
    above = None if is_top else next(edge for edge in edges if edge.target == attribute)
    has_owner = above is not None and above.role in _ATTRIBUTIVE
    renamed = {"compared-to": "ARG5" if is_most else "ARG4", "polarity": "polarity"}
    renamed |= {} if has_owner else {"domain": "ARG1"}
    result = [Edge(frame, "ARG2", attribute)]
    for edge in edges:
        source, role, target = edge
        if edge == above:
            result.append(Edge(source, "ARG1-of" if has_owner else role, frame))
            if has_owner and role != "mod":
                result.append(Edge(attribute, invert(role), source))
        elif edge == degree:
            result.append(Edge(frame, "ARG3", target))
        elif source == attribute and role in renamed:
            result.append(Edge(frame, renamed[role], target))
        else:
            result.append(edge)
            if source == attribute and role == "ARG1" and not has_owner:
                result.append(Edge(frame, role, target))
    return result
