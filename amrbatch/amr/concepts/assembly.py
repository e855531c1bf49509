"""From fragments and the arcs between their ports to a proper AMR, connected whatever the arcs are."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from amrbatch.amr.concepts.lexicon import LONGEST
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, SIBLING, kind_of, piece_of
from amrbatch.amr.concepts.roles import Chosen
from amrbatch.amr.graph import Edge, Graph, Node, invert
from amrbatch.amr.labels import MODES, NUMBER, PERSONAL_PRONOUNS, SIGNS, is_symbol, next_variable, quoted
from amrbatch.amr.numbering import numbered
from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import Word


class Draft:
    """Nodes with their words, and directed edges, which may lack their numbers and leave nodes apart."""

    def __init__(self, sentence: Sequence[Word]) -> None:
        self._sentence = sentence
        self.labels: list[str] = []  # a constant's begins with CONSTANT
        self.words: list[int] = []
        self.edges: list[tuple[int, str, int]] = []

    def add(self, label: str, word: int) -> int:
        if label in PERSONAL_PRONOUNS and label in self.labels:
            return self.labels.index(label)
        node = len(self.labels)
        self.labels.append("name" if label[0] == NAME else label)
        self.words.append(word)
        if label[0] == NAME:
            near = self._sentence[max(word - LONGEST + 1, 0) : word + LONGEST]
            written = {each.text.lower(): each.text for each in [*near, self._sentence[word]]}
            for part in label[1:].split():
                value = part if part.isdecimal() else quoted(written.get(part, part))
                self.edges.append((node, "op", self.add(CONSTANT + value, word)))
        return node

    def complete(self) -> None:
        """Give a command its `you`, and drop any edge between two mentions of a pronoun."""
        for source, role, target in list(self.edges):
            is_command = role == "mode" and self.labels[target] == f"{CONSTANT}imperative"
            if is_command and kind_of(self.labels[source]) == "frame":
                taken = [edge for edge in self.edges if edge[0] == source]
                if not any(role == "ARG0" or self.labels[end] == "we" for _, role, end in taken):
                    self.edges.append((source, "ARG0", self.add("you", self.words[source])))
        self.edges = [edge for edge in self.edges if edge[0] != edge[2]]

    def parse(self, top: int | None) -> Parse:
        words = self._sentence
        is_concept = [label[0] != CONSTANT for label in self.labels]
        if top is None or not is_concept[top]:
            top = is_concept.index(True) if any(is_concept) else self._add_a_top(words)
            is_concept = [label[0] != CONSTANT for label in self.labels]
        branches: dict[int, list[tuple[int, str, int]]] = defaultdict(list)
        for source, role, target in dict.fromkeys(self.edges):
            if is_concept[source]:
                branches[source].append((self.words[target], role, target))
        below: dict[int, list[Edge]] = defaultdict(list)
        for source, found in branches.items():
            below[source] = numbered(source, found)
        self._hang(top, below, is_concept)
        return Parse(*self._written(top, below, words))

    def _add_a_top(self, words: Sequence[Word]) -> int:
        values = [node for node, label in enumerate(self.labels) if NUMBER.fullmatch(label, 1)]
        word = (
            self.words[0] if self.labels else next(index for index, each in enumerate(words) if each.head < 0)
        )
        lemma = words[word].lemma
        top = self.add(lemma if lemma.isalpha() and not self.labels else "thing", word)
        self.edges += [(top, "quant", value) for value in values[:1]]
        self.edges += [(top, "polarity", node) for node, label in enumerate(self.labels) if label == "=-"]
        return top

    def _hang(self, top: int, below: dict[int, list[Edge]], is_concept: Sequence[bool]) -> None:
        """Turn round the fewest edges that let the top reach all concepts. What is apart modifies the top."""
        reached: set[int] = set()
        node = top
        while True:
            waiting = [node]
            while waiting:
                if (node := waiting.pop()) not in reached:
                    reached.add(node)
                    waiting += [edge.target for edge in below.get(node, ())]
            apart = [node for node, is_so in enumerate(is_concept) if is_so and node not in reached]
            if not apart:
                return
            inward = [
                edge
                for node in apart
                for edge in below.get(node, ())
                if edge.target in reached and is_concept[edge.target]
            ]
            if inward:
                node, role, target = edge = min(inward, key=self._length)
                below[node].remove(edge)
                below[target].append(Edge(target, "domain" if role == "mod" else invert(role), node))
            else:
                entered = {edge.target for node in apart for edge in below.get(node, ())}
                node = min(apart, key=entered.__contains__)
                below[top].append(Edge(top, "mod", node))

    def _length(self, edge: Edge) -> int:
        return abs(self.words[edge.source] - self.words[edge.target])

    def _written(
        self, top: int, below: dict[int, list[Edge]], words: Sequence[Word]
    ) -> tuple[Graph, Sequence[Word], list[int]]:
        nodes: list[Node] = []
        edges: list[Edge] = []
        word_of: list[int] = []
        places: dict[int, int] = {}
        letters: dict[str, int] = {}
        said: set[tuple[int, str, str]] = set()
        waiting = [Edge(-1, "", top)]
        while waiting:
            source, role, node = waiting.pop()
            label, place = self.labels[node], places.get(node, len(nodes))
            if label[0] == CONSTANT:
                if (source, role, label) in said:
                    continue
                said.add((source, role, label))
                nodes.append(Node(_constant(label[1:]), None))
                word_of.append(self.words[node])
            elif node not in places:
                variable = next_variable(label, letters)
                nodes.append(Node(label if is_symbol(label) else "thing", variable))
                word_of.append(self.words[node])
                places[node] = place
                waiting += reversed(below.get(node, ()))
            if source >= 0:
                edges.append(Edge(places[source], role, place))
        return Graph(tuple(nodes), tuple(dict.fromkeys(edges))), words, word_of


def _constant(value: str) -> str:
    return value if NUMBER.fullmatch(value) or value in SIGNS or value in MODES else quoted(value.strip('"'))


def assemble(
    words: Sequence[Word], chosen: Chosen, arcs: Iterable[Sequence[int]], roles: Sequence[str]
) -> Parse:
    """`arcs` join the ports of `chosen`, which count from 1. One from 0 marks the top."""
    if not words:
        return Parse()
    draft = Draft(words)
    ports = [0]
    siblings = []
    for word, spec in chosen:
        labels, edges, own_ports, _ = piece_of(spec)
        nodes = [draft.add(label, word) for label in labels]
        ports += [nodes[port] for port in own_ports]
        for source, role, target in edges:
            if source == SIBLING:
                siblings.append((nodes[0], role, nodes[target]))
            elif target != SIBLING:
                draft.edges.append((nodes[source], role, nodes[target]))
    top = None
    for source, target, label in arcs:
        if source:
            draft.edges.append((ports[source], roles[label], ports[target]))
        else:
            top = ports[target]
    for core, role, node in siblings:
        draft.edges.append(
            (next((source for source, _, target in draft.edges if target == core), core), role, node)
        )
    draft.complete()
    return draft.parse(top)
