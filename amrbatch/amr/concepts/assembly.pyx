# cython: boundscheck=True
"""From fragments and the arcs between their ports to a proper AMR, connected whatever the arcs are."""

cimport cython

from amrbatch.amr.numbering cimport numbered
from amrbatch.amr.tuples cimport new_tuple

from amrbatch.amr.concepts.lexicon import LONGEST
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, SIBLING, kind_of, piece_of
from amrbatch.amr.graph import Edge, Graph, Node, invert
from amrbatch.amr.labels import MODES, NUMBER, PERSONAL_PRONOUNS, SIGNS, is_symbol, next_variable, quoted
from amrbatch.amr.parser import Parse

cdef Py_UCS4 CONSTANT_MARK = CONSTANT, NAME_MARK = NAME


cdef inline bint is_constant(str label) except -1:
    return label[0] == CONSTANT_MARK


@cython.final
cdef class Draft:
    """Nodes with their words, and directed edges, which may lack their numbers and leave nodes apart."""

    cdef object sentence
    cdef list labels  # a constant's begins with CONSTANT
    cdef list words
    cdef list edges  # source, role and target

    def __cinit__(self, sentence):
        self.sentence, self.labels, self.words, self.edges = sentence, [], [], []

    cdef object add(self, str label, word):
        if label in PERSONAL_PRONOUNS and label in self.labels:
            return self.labels.index(label)
        node = len(self.labels)
        self.labels.append("name" if label[0] == NAME_MARK else label)
        self.words.append(word)
        if label[0] == NAME_MARK:
            near = self.sentence[max(word - LONGEST + 1, 0):word + LONGEST]
            written = {each.text.lower(): each.text for each in [*near, self.sentence[word]]}
            for part in label[1:].split():
                value = part if part.isdecimal() else quoted(written.get(part, part))
                self.edges.append((node, "op", self.add(CONSTANT + value, word)))
        return node

    cdef int complete(self) except -1:
        """Give a command its `you`, and drop any edge between two mentions of a pronoun."""
        cdef tuple edge
        for source, role, target in list(self.edges):
            is_command = role == "mode" and self.labels[target] == f"{CONSTANT}imperative"
            if is_command and kind_of(self.labels[source]) == "frame":
                taken = [edge for edge in self.edges if edge[0] == source]
                if not any([edge[1] == "ARG0" or self.labels[edge[2]] == "we" for edge in taken]):
                    self.edges.append((source, "ARG0", self.add("you", self.words[source])))
        self.edges = [edge for edge in self.edges if edge[0] != edge[2]]
        return 0

    cdef object parse(self, top):
        if top is None or is_constant(self.labels[top]):
            top = self.first_concept()
        cdef list below = [[] for _ in range(len(self.labels))]
        cdef list branches
        cdef Py_ssize_t node
        for source, role, target in dict.fromkeys(self.edges):
            if not is_constant(self.labels[source]):
                (<list>below[source]).append((self.words[target], role, target))
        for node, branches in enumerate(below):
            if branches:
                below[node] = numbered(node, branches)
        self.hang(top, below)
        return self.written(top, below)

    cdef object first_concept(self):
        """Where there is none, one is added above the constants."""
        for node, label in enumerate(self.labels):
            if not is_constant(label):
                return node
        values = [node for node, label in enumerate(self.labels) if NUMBER.fullmatch(label, 1)]
        word = self.words[0] if self.labels else [each.head < 0 for each in self.sentence].index(True)
        lemma = self.sentence[word].lemma
        top = self.add(lemma if lemma.isalpha() and not self.labels else "thing", word)
        self.edges += [(top, "quant", value) for value in values[:1]]
        self.edges += [(top, "polarity", node) for node, label in enumerate(self.labels) if label == "=-"]
        return top

    cdef int hang(self, top, list below) except -1:
        """Turn round the fewest edges that let the top reach all concepts. What is apart modifies the top."""
        cdef set reached = set()
        cdef list apart, waiting = [top]
        while True:
            while waiting:
                if (node := waiting.pop()) not in reached:
                    reached.add(node)
                    for edge in <list>below[node]:
                        waiting.append(edge[2])
            apart = [node for node, it in enumerate(self.labels) if not (is_constant(it) or node in reached)]
            if not apart:
                return 0
            if (inward := self.shortest_inward(apart, reached, below)) is not None:
                node, role, target = inward
                below[node].remove(inward)
                below[target].append((target, "domain" if role == "mod" else invert(role), node))
            else:
                entered = {edge[2] for node in apart for edge in below[node]}
                node = min(apart, key=entered.__contains__)
                below[top].append((top, "mod", node))
            waiting.append(node)

    cdef object shortest_inward(self, list apart, set reached, list below):
        """Of the edges from those apart to a concept that was reached, the first over the fewest words."""
        cdef Py_ssize_t length, shortest = len(self.sentence)
        found = None
        for node in apart:
            for edge in <list>below[node]:
                if (target := edge[2]) in reached and not is_constant(self.labels[target]):
                    length = abs(self.words[node] - self.words[target])
                    if length < shortest:
                        found, shortest = edge, length
        return found

    cdef object written(self, top, list below):
        cdef list nodes = [], edges = [], word_of = [], waiting = [(None, "", top)]
        cdef dict places = {}, letters = {}
        cdef set said = set()
        cdef str label
        while waiting:
            source, role, node = waiting.pop()
            label, place = self.labels[node], places.get(node, len(nodes))
            if is_constant(label):
                if (source, role, label) in said:
                    continue
                said.add((source, role, label))
                nodes.append(new_tuple(Node, (as_written(label[1:]), None)))
                word_of.append(self.words[node])
            elif node not in places:
                variable = next_variable(label, letters)
                nodes.append(new_tuple(Node, (label if is_symbol(label) else "thing", variable)))
                word_of.append(self.words[node])
                places[node] = place
                for edge in reversed(<list>below[node]):
                    waiting.append(edge)
            if source is not None:
                edges.append(new_tuple(Edge, (places[source], role, place)))
        return Parse(Graph(tuple(nodes), tuple(dict.fromkeys(edges))), self.sentence, word_of)


cdef str as_written(str value):
    return value if NUMBER.fullmatch(value) or value in SIGNS or value in MODES else quoted(value.strip('"'))


def assemble(words, chosen, arcs, roles):
    """`arcs` join the ports of `chosen`, which count from 1. One from 0 marks the top."""
    if not words:
        return Parse()
    cdef Draft draft = Draft(words)
    cdef list nodes, ports = [0], siblings = []
    for word, spec in chosen:
        labels, edges, own_ports, _ = piece_of(spec)
        nodes = [draft.add(label, word) for label in labels]
        for port in own_ports:
            ports.append(nodes[port])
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
        parents = [source for source, _, target in draft.edges if target == core]
        draft.edges.append((parents[0] if parents else core, role, node))
    draft.complete()
    return draft.parse(top)
