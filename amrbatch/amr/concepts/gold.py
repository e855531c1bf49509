"""An aligned graph as fragments on spans, and the edges between them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rapidfuzz.distance import Prefix

from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.align.morphology import sources
from amrbatch.amr.concepts.pieces import CONSTANT, MOST_NODES, NAME, SIBLING, Spec, as_shape, directed
from amrbatch.amr.graph import Graph, invert
from amrbatch.amr.labels import without_sense
from amrbatch.amr.numbering import unnumbered_edges
from amrbatch.amr.word import Word
from amrbatch.text.sentence import ROOT

Edges = Sequence[tuple[int, str, int]]

_AFTER_VERBS = ("ADP", "PART", "ADV", "SCONJ")


class GoldSpan(NamedTuple):
    start: int
    end: int
    spec: Spec
    nodes: Sequence[int]  # of the graph, for each node of the piece


class Gold(NamedTuple):
    spans: Sequence[GoldSpan]  # in order
    edges: Edges  # directed, between nodes of different spans. The top is node 0.

    @classmethod
    def unpack(cls, record: Mapping[str, Any]) -> "Gold":
        spans, edges = record["gold"]
        found = (
            GoldSpan(start, end, (core, as_shape(rest)), nodes) for start, end, (core, rest), nodes in spans
        )
        return cls(list(found), edges)


def head_of(words: Sequence[Word], start: int, end: int) -> int:
    """The last word of the span whose head is outside it."""
    outer = (index for index in range(end - 1, start, -1) if not start <= words[index].head < end)
    return next(
        (index for index in outer if words[index].head == ROOT or words[index].upos != "PUNCT"), start
    )


def name_of(words: Sequence[Word]) -> str:
    """The label of a name that is these very words. Its capitals come back when the graph is assembled."""
    return NAME + " ".join([word.text for word in words]).lower()


def gold_of(graph: Graph, words: Sequence[Word], fragments: Sequence[Fragment]) -> Gold:
    labels, edges = _folded(graph)
    spans = []
    for start, end, matched, attached in sorted(fragments):
        nodes = [node for node in [*matched, *attached] if labels[node]]
        for first, last, group in _split(start, end, nodes, labels, words) if nodes else ():
            core = max(group, key=lambda node: (_likeness(labels[node], words[first:last]), node in matched))
            if labels[core].lower() == (name := name_of(words[first:last])):
                labels[core] = name
            spans.append(GoldSpan(first, last, *_grown(core, group, labels, edges)))
    span_of = {node: span.start for span in spans for node in span.nodes}
    siblings = {
        span.nodes[node] for span in spans for node, each in enumerate(span.spec[1], 1) if each[0] == SIBLING
    }
    between = [
        (source, role, target)
        for source, role, target in edges
        if source in span_of
        and target in span_of
        and span_of[source] != span_of[target]
        and target not in siblings
    ]
    return Gold(sorted(spans), between)


def _folded(graph: Graph) -> tuple[list[str], Edges]:
    """The words of a name go into its label, and have none of their own."""
    labels = [
        (label.lstrip(CONSTANT + NAME) or "thing") if variable else CONSTANT + label
        for label, variable in graph.nodes
    ]
    ops: dict[int, list[tuple[int, str, int]]] = {}
    for source, role, target in graph.edges:
        if labels[source] == "name" and role.startswith("op") and labels[target][0] == CONSTANT:
            ops.setdefault(source, []).append((len(role), role, target))
    for node, found in ops.items():
        targets = [target for _, _, target in sorted(found)]
        labels[node] = NAME + " ".join(labels[target][1:].strip('"') for target in targets)
        for target in targets:
            labels[target] = ""
    edges = [directed(*edge) for edge in unnumbered_edges(graph) if labels[edge.target]]
    return labels, [edge for edge in edges if labels[edge[0]][0] not in (NAME, CONSTANT)]


def _split(
    start: int, end: int, nodes: list[int], labels: Sequence[str], words: Sequence[Word]
) -> Iterator[tuple[int, int, list[int]]]:
    """A number leaves its span, so that "5 years" teaches "6 years". A verb leaves its particle behind."""
    if end - start == 1 or any(labels[node][0] == NAME for node in nodes):
        yield start, end, nodes
        return
    numbers: dict[int, list[int]] = {}
    for index in range(start, end):
        if found := [node for node in nodes if labels[node] == CONSTANT + words[index].text][:1]:
            numbers[index] = found
            nodes = [node for node in nodes if node not in found]
    left = [index for index in range(start, end) if index not in numbers and words[index].upos != "PUNCT"]
    if numbers and not any(words[index].upos not in ("ADP", "DET") for index in left):
        numbers[min(numbers)] += nodes
    elif nodes:
        left = left or [start]
        if len(left) == 2 and words[left[0]].upos == "VERB" and words[left[1]].upos in _AFTER_VERBS:
            left = left[:1]
        yield (
            left[-1] if any(left[0] < index < left[-1] for index in numbers) else left[0],
            left[-1] + 1,
            nodes,
        )
    yield from ((index, index + 1, group) for index, group in numbers.items())


def _likeness(label: str, words: Sequence[Word]) -> int:
    if label[0] == NAME:
        return 4
    stem = without_sense(label.removeprefix(CONSTANT).strip('"').lower())
    forms = [form for word in words for form in (word.lemma, word.text.lower())]
    if stem in forms:
        return 3
    if any(stem in sources(form) or Prefix.similarity(stem, form) > 3 for form in forms):
        return 2
    return label[0] != CONSTANT


def _grown(core: int, group: Sequence[int], labels: Sequence[str], edges: Edges) -> tuple[Spec, list[int]]:
    """Outwards from the core, in an order that depends only on the labels."""
    nodes, others = [core], []
    for place, node in enumerate(nodes):
        near = [(role, target) for source, role, target in edges if source == node]
        near += [(invert(role), source) for source, role, target in edges if target == node]
        for role, label, other in sorted(
            (role, labels[other], other) for role, other in near if other in group
        ):
            if other not in nodes and len(nodes) < MOST_NODES:
                nodes.append(other)
                others.append((place, role, label))
    parents = {source for source, _, target in edges if target == core}
    for source, role, target in edges:
        is_left = target in group and target not in nodes and len(nodes) < MOST_NODES
        if is_left and source in parents and labels[target][0] == CONSTANT:
            nodes.append(target)
            others.append((SIBLING, role, labels[target]))
    return (labels[core], tuple(others)), nodes
