"""Roles such as `op1` and `snt2`, to and from their forms without a number."""

import re

from amrbatch.amr.graph import Edge

NUMBERED = ("op", "snt")
"""Roles that a parser chooses without their number. They get it from the order of their words."""

_NUMBER = re.compile(rf"({'|'.join(NUMBERED)})\d+")
_FIRSTS = [f"{role}1" for role in NUMBERED]
_OP = re.compile(r"op\d*")


def unnumbered_edges(graph):
    """The edges with `op` for `op1`, `op2` and so on, unless the first is missing ("And then ...")."""
    firsts = {(source, role) for source, role, _ in graph.edges if role in _FIRSTS}
    edges = []
    for source, role, target in graph.edges:
        match = _NUMBER.fullmatch(role)
        edges.append(Edge(source, match[1] if match and (source, match[1] + "1") in firsts else role, target))
    return edges


cpdef list numbered(source, list branches):
    """The edges from a node in the order of their words, which also gives `op` and `snt` their numbers.

    A branch is a word, a role and a target. An edge is a plain tuple of `source`, a role and a target.
    """
    cdef str role
    branches = sorted(branches)
    for _, role, _ in branches:
        if role.startswith(NUMBERED):
            return with_numbers(source, branches)
    return [(source, role, target) for _, role, target in branches]


cdef list with_numbers(source, list branches):
    """A lone `:op2` stays, as in "And then ..."."""
    cdef str role, base
    cdef bint has_several = len([role for _, role, _ in branches if _OP.fullmatch(role)]) > 1
    cdef dict counts = {}
    cdef list edges = []
    for _, role, target in branches:
        if has_several and _OP.fullmatch(role):
            role = "op"
        base = role.removesuffix("-of")
        if base in NUMBERED:
            counts[role] = counts.get(role, 0) + 1
            role = role.replace(base, f"{base}{counts[role]}", 1)
        edges.append((source, role, target))
    return edges
