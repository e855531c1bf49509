"""Roles such as `op1` and `snt2`, to and from their forms without a number."""

import re
from collections import defaultdict

from amrbatch.amr.graph import Edge, Graph

NUMBERED = ("op", "snt")
"""Roles that a parser chooses without their number. They get it from the order of their words."""

_NUMBER = re.compile(rf"({'|'.join(NUMBERED)})\d+")
_OP = re.compile(r"op\d*")


def unnumbered_edges(graph: Graph) -> list[Edge]:
    """The edges with `op` for `op1`, `op2` and so on, unless the first is missing ("And then ...")."""
    firsts = {(source, role) for source, role, _ in graph.edges if role[:-1] in NUMBERED and role[-1] == "1"}
    edges = []
    for source, role, target in graph.edges:
        match = _NUMBER.fullmatch(role)
        edges.append(Edge(source, match[1] if match and (source, match[1] + "1") in firsts else role, target))
    return edges


def numbered(source: int, branches: list[tuple[int, str, int]]) -> list[Edge]:
    """Number `op` and `snt` in the order of their words. A lone `:op2` stays, as in "And then ..."."""
    has_several = len(branches) > 1 and sum(bool(_OP.fullmatch(role)) for _, role, _ in branches) > 1
    counts: dict[str, int] = defaultdict(int)
    edges = []
    for _, role, target in sorted(branches):
        base = role.removesuffix("-of")
        if has_several and _OP.fullmatch(role):
            base = role = "op"
        if base in NUMBERED:
            counts[role] += 1
            role = role.replace(base, f"{base}{counts[role]}", 1)
        edges.append(Edge(source, role, target))
    return edges
