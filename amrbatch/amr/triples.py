"""The triples that Smatch counts in a graph, read as the `smatch` package, version 1.0.4, reads them.

That package is the yardstick of published scores, so its habits are kept even where they are odd.
"""

from functools import lru_cache

from amrbatch.amr.graph import Graph, invert, is_inverse

# A label and two nodes of the graph. A triple about one node, such as its concept, names that node twice.
Triple = tuple[str, int, int]

TOP = ":top top"  # which node is the top counts, but not its concept


def triples(graph: Graph, *, wiki: bool = False) -> list[Triple]:
    """The distinct triples of a graph. Two of them can match if their labels are equal.

    >>> from amrbatch.amr.notation import from_penman
    >>> triples(from_penman("(c / Cat :quant 2 :ARG0-of (s / sleep-01))"))
    [(':top top', 0, 0), ('/cat', 0, 0), ('/sleep-01', 2, 2), (':quant 2', 0, 0), (':arg0', 2, 0)]
    """
    nodes = graph.nodes
    found = [(TOP, 0, 0)]
    found += [(_concept(label), node, node) for node, (label, variable) in enumerate(nodes) if variable]
    for source, role, target in graph.edges:
        relation, backward = _relation(role)
        label, variable = nodes[target]
        if variable is None:
            # Turned round, the triple would start at a constant, and `smatch` has no place for that.
            if not backward and (wiki or role != "wiki"):
                found.append((f"{relation} {_constant(label)}", source, source))
        elif source == target:
            found.append((f"{relation}@self", source, source))
        else:
            found.append((relation, target, source) if backward else (relation, source, target))
    return list(dict.fromkeys(found))


def plain_direction(role: str) -> tuple[str, bool]:
    """The relation that a role stands for in Smatch, and whether the role is its inverse.

    >>> plain_direction("ARG0-of"), plain_direction("mod"), plain_direction("time")
    (('ARG0', True), ('domain', True), ('time', False))
    """
    if role == "mod":
        return "domain", True
    return (invert(role), True) if is_inverse(role) else (role, False)


@lru_cache(maxsize=2**10)
def _relation(role: str) -> tuple[str, bool]:
    """A role's label, and whether its edge is to be turned round."""
    relation, backward = plain_direction(role)
    return f":{_folded(relation)}", backward


@lru_cache(maxsize=2**14)
def _concept(label: str) -> str:
    return f"/{_folded(label.replace(' ', ''))}"


def _constant(label: str) -> str:
    """Only the first word of a string is compared."""
    words = label.replace('"', "").split(maxsplit=1)
    return _folded(words[0]) if words else ""


def _folded(text: str) -> str:
    return text.replace('"', "").lower().rstrip("_")
