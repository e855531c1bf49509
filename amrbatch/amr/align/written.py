"""A graph as its file has it, where the alignment formats find the names of nodes and edges.

ISI and LEAMR count every branch from 1, so "1.2.1" is the first branch of the top's second. JAMR counts from
0, and skips the branches that only refer to a variable.

>>> written = Written("(w / want-01 :ARG1 (g / go-02 :ARG0 b :time (n / now)) :ARG0 (b / boy))")
>>> written.isi_names, written.jamr_names
(['1', '1.1', '1.1.2', '1.2'], ['0', '0.0', '0.0.0', '0.1'])
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import penman  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.graph import without_wiki
from amrbatch.amr.notation import from_tree, unaligned
from amrbatch.amr.syntax import parse_tree


class Place(NamedTuple):
    """The top, or a branch."""

    isi: str
    jamr: str | None  # None for a reference to a variable
    node: int | None  # None for a `:wiki` link, which is never aligned
    edge: int | None
    role: str  # these two are as written, with any `~e.N`
    value: str


class Written:
    def __init__(self, text: str) -> None:
        self._top = parse_tree(text.split("\n"))
        self.graph = graph = without_wiki(from_tree(self._top)[0])
        self._nodes = {variable: node for node, (_, variable) in enumerate(graph.nodes) if variable}
        self._edges = {
            (source, role, graph.nodes[target].variable or graph.nodes[target].label): edge
            for edge, (source, role, target) in enumerate(graph.edges)
        }
        self.places = [Place("1", "0", 0, None, "", self._top[1][0][1]), *self._below(self._top, "1", "0")]
        defining = {place.node: place for place in reversed(self.places) if place.jamr}
        self.isi_names = [defining[node].isi for node in range(len(graph.nodes))]
        self.jamr_names = [defining[node].jamr or "" for node in range(len(graph.nodes))]

    def _below(self, subtree: Any, isi: str, jamr: str) -> Iterator[Place]:
        variable, (_, *branches) = subtree
        defined = 0
        for number, (role, target) in enumerate(branches, 1):
            is_nested = not isinstance(target, str)
            name = target[0] if is_nested else unaligned(target)
            is_reference = not is_nested and name in self._nodes
            edge = self._edges.get((self._nodes[variable], unaligned(role[1:]), name))
            node = None if edge is None else self.graph.edges[edge].target
            names = f"{isi}.{number}", f"{jamr}.{defined}"
            value = target[1][0][1] if is_nested else target
            yield Place(names[0], None if is_reference else names[1], node, edge, role, value)
            defined += not is_reference
            if is_nested:
                yield from self._below(target, *names)

    def format(
        self, metadata: Mapping[str, str], marks: Sequence[tuple[Sequence[int], Sequence[int]]] = ()
    ) -> str:
        """The text, without its old `~e.N`. `marks` has the tokens of each place's role and value."""
        remaining = iter(marks or [((), ())] * len(self.places))
        text: str = penman.format(penman.Tree(_marked(self._top, next(remaining)[1], remaining), metadata), 4)
        return text


def _marked(subtree: Any, tokens: Sequence[int], marks: Iterator[tuple[Sequence[int], Sequence[int]]]) -> Any:
    variable, ((_, concept), *branches) = subtree
    marked = [("/", _mark(concept, tokens))]
    for role, target in branches:
        of_role, of_value = next(marks)
        value = _mark(target, of_value) if isinstance(target, str) else _marked(target, of_value, marks)
        marked.append((_mark(role, of_role), value))
    return variable, marked


def _mark(text: str, tokens: Sequence[int]) -> str:
    return f"{unaligned(text)}~e.{','.join(map(str, tokens))}" if tokens else unaligned(text)
