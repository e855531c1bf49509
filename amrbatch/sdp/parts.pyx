"""The parts of Figure 2 over a sentence's candidate arcs, each with a number and a score.

Their numbers run through arcs, labelled arcs, senses of predicates, pairs of arcs, and the steps of the
automata. A graph is an array that says which parts it has.
"""

from libc.stdint cimport uint8_t

from amrbatch.learn.arena cimport Arena
from amrbatch.sdp.nodes cimport MOST_LABELS, Nodes

from amrbatch.sdp.structures import SECOND_ORDER, Structure


cdef class Parts:
    """`arcs` are sorted pairs of nodes, and `groups` has names from SECOND_ORDER."""

    def __cinit__(self, Nodes nodes not None, arcs, groups):
        cdef int node, side
        cdef int kinds = sum([1 << kind for kind, name in enumerate(SECOND_ORDER) if name in groups])
        self.arena, self.nodes = Arena(), nodes
        self.list_arcs(arcs)
        self.first_sense = <int*>self.arena.take(nodes.count + 1, sizeof(int))
        for node in range(nodes.count):
            self.first_sense[node] = self.count
            self.count += nodes.items[node].n_senses
        self.first_sense[nodes.count] = self.first_pair = self.count
        self.list_pairs(kinds)  # to count them
        self.pairs = <ArcPair*>self.arena.take(self.n_pairs, sizeof(ArcPair))
        self.list_pairs(kinds)
        self.count += self.n_pairs
        self.chains = <Chain*>self.arena.take(4 * nodes.count, sizeof(Chain))
        for node in range(1, nodes.count):
            for side in range(-1, 2, 2):
                if kinds & 1 << CONSECUTIVE_SIBLINGS:
                    self.add_chain(CONSECUTIVE_SIBLINGS, node, side)
                if kinds & 1 << CONSECUTIVE_CO_PARENTS:
                    self.add_chain(CONSECUTIVE_CO_PARENTS, node, side)
        self.scores = <float*>self.arena.take(self.count, sizeof(float))

    cdef int list_arcs(self, arcs) except -1:
        cdef uint8_t labels[MOST_LABELS]
        cdef int index, predicate, argument, n = self.nodes.count, before = -1
        cdef Arc* arc
        self.arcs = <Arc*>self.arena.take(len(arcs), sizeof(Arc))
        self.first_out = <int*>self.arena.take(n + 1, sizeof(int))
        self.first_in = <int*>self.arena.take(n + 2, sizeof(int))
        for predicate, argument in arcs:
            if not (0 <= predicate < n and 0 < argument < n and predicate * n + argument > before):
                raise ValueError("the arcs are out of range or out of order")
            before = predicate * n + argument
            if self.nodes.may_link(predicate, argument):
                self.arcs[self.n_arcs] = Arc(predicate, argument, 0, 0)
                self.n_arcs += 1
                self.first_out[predicate + 1] += 1
                self.first_in[argument + 2] += 1
        for index in range(n):
            self.first_out[index + 1] += self.first_out[index]
            self.first_in[index + 2] += self.first_in[index + 1]
        self.arcs_in = <int*>self.arena.take(self.n_arcs, sizeof(int))
        self.count = self.n_arcs
        for index in range(self.n_arcs):
            arc = &self.arcs[index]
            self.arcs_in[self.first_in[arc.argument + 1]] = index
            self.first_in[arc.argument + 1] += 1
            arc.first_label = self.count
            self.count += self.nodes.labels_of(arc.predicate, arc.argument, labels)
            arc.end_label = self.count
        self.labels = <uint8_t*>self.arena.take(self.count, 1)
        for index in range(self.n_arcs):
            arc = &self.arcs[index]
            self.nodes.labels_of(arc.predicate, arc.argument, self.labels + arc.first_label)
        return 0

    cdef int list_pairs(self, int kinds) except -1:
        """Tops are not each other's siblings."""
        cdef int first, other, predicate, argument
        self.n_pairs = 0
        for first in range(self.n_arcs):
            predicate, argument = self.arcs[first].predicate, self.arcs[first].argument
            if kinds & 1 << SIBLINGS and predicate:
                for other in range(first + 1, self.first_out[predicate + 1]):
                    self.add_pair(SIBLINGS, first, other)
            if kinds & 1 << CO_PARENTS:
                for other in range(self.first_in[argument], self.first_in[argument + 1]):
                    if self.arcs_in[other] > first:
                        self.add_pair(CO_PARENTS, first, self.arcs_in[other])
            if kinds & 1 << GRANDPARENTS:
                for other in range(self.first_out[argument], self.first_out[argument + 1]):
                    self.add_pair(GRANDPARENTS, first, other)
        return 0

    cdef void add_pair(self, Kind kind, int first, int second) noexcept:
        if self.pairs != NULL:
            self.pairs[self.n_pairs] = ArcPair(kind, first, second)
        self.n_pairs += 1

    cdef int add_chain(self, Kind kind, int node, int side) except -1:
        cdef bint is_outgoing = kind == CONSECUTIVE_SIBLINGS
        cdef const int* firsts = self.first_out if is_outgoing else self.first_in
        cdef int index, arc, count = firsts[node + 1] - firsts[node]
        cdef Chain chain = Chain(kind, 0, <int*>self.arena.take(count, sizeof(int)), self.count)
        for index in range(count):
            arc = firsts[node] + (index if side > 0 else count - 1 - index)
            arc = arc if is_outgoing else self.arcs_in[arc]
            if side * ((self.arcs[arc].argument if is_outgoing else self.arcs[arc].predicate) - node) > 0:
                chain.arcs[chain.size] = arc
                chain.size += 1
        if chain.size:
            self.chains[self.n_chains] = chain
            self.n_chains += 1
            self.count += (chain.size + 1) * (chain.size + 1)
        return 0

    cdef int best_sense(self, int node) noexcept:
        cdef int sense, best = OFF
        for sense in range(self.first_sense[node], self.first_sense[node + 1]):
            if best == OFF or self.scores[sense] > self.scores[best]:
                best = sense
        return best

    cdef void complete(self, uint8_t* chosen) noexcept:
        """Set the second-order parts that follow from the arcs."""
        cdef const Chain* chain
        cdef int index, before, after
        for index in range(self.n_pairs):
            chosen[self.first_pair + index] = (
                chosen[self.pairs[index].first] & chosen[self.pairs[index].second]
            )
        for index in range(self.first_pair + self.n_pairs, self.count):
            chosen[index] = False
        for index in range(self.n_chains):
            chain, before = &self.chains[index], -1
            for after in range(chain.size + 1):
                if after == chain.size or chosen[chain.arcs[after]]:
                    chosen[step_of(chain, before, after)] = True
                    before = after

    cdef uint8_t* indicate(self, structure) except NULL:
        """As much of a `Structure` as there are parts for, with one label on an arc."""
        cdef uint8_t* chosen = <uint8_t*>self.arena.take(self.count, 1)
        cdef int predicate, argument, label, sense, arc, part
        arcs, senses = structure
        for predicate, argument, label in arcs:
            if 0 <= predicate < self.nodes.count:
                for arc in range(self.first_out[predicate], self.first_out[predicate + 1]):
                    if self.arcs[arc].argument == argument and not chosen[arc]:
                        for part in range(self.arcs[arc].first_label, self.arcs[arc].end_label):
                            if self.labels[part] == label:
                                chosen[arc] = chosen[part] = True
        for predicate, sense in senses:
            if 0 <= predicate < self.nodes.count and 0 <= sense < self.nodes.items[predicate].n_senses:
                chosen[self.first_sense[predicate] + sense] = True
        self.complete(chosen)
        return chosen

    cdef object structure_of(self, const uint8_t* chosen):
        cdef int index, part
        arcs, senses = [], []
        for index in range(self.n_arcs):
            if chosen[index]:
                for part in range(self.arcs[index].first_label, self.arcs[index].end_label):
                    if chosen[part]:
                        ends = self.arcs[index].predicate, self.arcs[index].argument
                        arcs.append((*ends, self.labels[part]))
        for index in range(self.nodes.count):
            for part in range(self.first_sense[index], self.first_sense[index + 1]):
                if chosen[part]:
                    senses.append((index, part - self.first_sense[index]))
        return Structure(arcs, senses)

    cdef double score_of(self, const uint8_t* chosen) noexcept:
        cdef double total = 0
        cdef int part
        for part in range(self.count):
            if chosen[part]:
                total += self.scores[part]
        return total

    def rescore(self, score):
        """Score each part by its name, such as ("siblings", (p, a), (p, b)). START and END are None."""
        cdef int index, part, before, after
        cdef const Chain* chain
        arcs = [(self.arcs[index].predicate, self.arcs[index].argument) for index in range(self.n_arcs)]
        for index in range(self.n_arcs):
            self.scores[index] = score(("arc", arcs[index]))
            for part in range(self.arcs[index].first_label, self.arcs[index].end_label):
                self.scores[part] = score(("label", arcs[index], self.labels[part]))
        for index in range(self.nodes.count):
            for part in range(self.first_sense[index], self.first_sense[index + 1]):
                self.scores[part] = score(("sense", index, part - self.first_sense[index]))
        for index in range(self.n_pairs):
            pair = self.pairs[index]
            name = SECOND_ORDER[pair.kind], arcs[pair.first], arcs[pair.second]
            self.scores[self.first_pair + index] = score(name)
        for index in range(self.n_chains):
            chain = &self.chains[index]
            members = [None, *[arcs[chain.arcs[part]] for part in range(chain.size)], None]
            for after in range(chain.size + 1):
                for before in range(-1, after):
                    name = SECOND_ORDER[chain.kind], members[before + 1], members[after + 1]
                    self.scores[step_of(chain, before, after)] = score(name)
