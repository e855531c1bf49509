"""From the triples that won the vote to a parse: numbered roles, a layout, variables and words."""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from statistics import fmean

from amrbatch.amr.ensemble.ballots import Ballots, Constant, Triple, plurality
from amrbatch.amr.graph import Edge, Graph, Node, turned
from amrbatch.amr.labels import next_variable
from amrbatch.amr.numbering import NUMBERED
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word
from amrbatch.text.tokens import Span


def write(ballots: Ballots, top: int, chosen: Mapping[Triple, str], words: Sequence[Word]) -> Parse:
    """`chosen` has the role of each triple. What it does not connect to the top is left out."""
    labels = [plurality(ballots.labels[slot]) for slot in range(len(ballots.labels))]
    spans = [plurality(ballots.spans[slot]) for slot in range(len(ballots.labels))]
    edges = []
    for triple, role in _numbered(ballots, chosen).items():
        mentions = ballots.triples[triple]
        if isinstance(triple.target, Constant):
            edges.append(Edge(triple.source, role, len(labels)))
            labels.append(triple.target.label)
            spans.append(plurality({member: mention.span for member, mention in mentions.items()}))
        else:
            edge = Edge(triple.source, role, triple.target)
            edges.append(turned(edge) if mentions[min(mentions)].is_turned else edge)

    below = _hung(top, edges)
    places: dict[int, int] = {}
    written = []
    waiting = [Edge(top, "", top)]
    while waiting:
        source, role, target = waiting.pop()
        if target not in places:
            places[target] = len(places)
            waiting += reversed(_in_order(below[target], spans))
        if role:
            written.append(Edge(places[source], role, places[target]))
    letters: dict[str, int] = {}
    nodes = [
        Node(labels[node], next_variable(labels[node], letters) if node in ballots.labels else None)
        for node in places
    ]
    return Parse(
        Graph(tuple(nodes), tuple(written)), words, _words_at([spans[node] for node in places], words)
    )


def _numbered(ballots: Ballots, chosen: Mapping[Triple, str]) -> dict[Triple, str]:
    """Operands count from 1, in the order of the members' numbers. A lone `:op2` stays, as in "And then"."""

    def place(triple: Triple) -> tuple[float, Span]:
        mentions = ballots.triples[triple].values()
        return fmean(mention.number for mention in mentions), min(mention.span for mention in mentions)

    lists: dict[tuple[int, str], list[Triple]] = defaultdict(list)
    for triple, role in chosen.items():
        if role in NUMBERED:
            lists[triple.source, role].append(triple)
    roles = dict(chosen)
    for (_, role), triples in lists.items():
        numbers = {member: mention.number for member, mention in ballots.triples[triples[0]].items()}
        is_concept = isinstance(triples[0].target, int)
        first = 2 if len(triples) == 1 and role == "op" and is_concept and plurality(numbers) == 2 else 1
        for number, triple in enumerate(sorted(triples, key=place), first):
            roles[triple] = f"{role}{number}"
    return roles


def _hung(top: int, edges: Sequence[Edge]) -> dict[int, list[Edge]]:
    """The edges from each node. One is turned round only where the top cannot otherwise reach its source."""
    below: dict[int, list[Edge]] = defaultdict(list)
    above: dict[int, list[Edge]] = defaultdict(list)
    for edge in edges:
        below[edge.source].append(edge)
        above[edge.target].append(edge)
    reached: set[int] = set()
    waiting, inward = [top], deque[Edge]()
    while waiting or inward:
        if not waiting:
            if (edge := inward.popleft()).source not in reached:
                below[edge.source].remove(edge)
                below[edge.target].append(turned(edge))
                waiting.append(edge.source)
        elif (node := waiting.pop()) not in reached:
            reached.add(node)
            waiting += [edge.target for edge in below[node]]
            inward += above[node]
    return below


def _in_order(edges: Sequence[Edge], spans: Sequence[Span]) -> list[Edge]:
    """As their words come, but operands last, by their numbers."""

    def place(edge: Edge) -> tuple[int, Span]:
        base = edge.role.rstrip("0123456789")
        return int(edge.role[len(base) :]) if base in NUMBERED else 0, spans[edge.target]

    return sorted(edges, key=place)


def _words_at(spans: Sequence[Span], words: Sequence[Word]) -> list[int]:
    """The word that has each span, or else the last one before it."""
    ordered = sorted(range(len(words)), key=lambda index: (words[index].start, words[index].end))
    own = [(words[index].start, words[index].end) for index in ordered]
    return [ordered[max(bisect_right(own, span) - 1, 0)] for span in spans]
