"""Joint decoding (Algorithm 2), with a beam of partial graphs for each word, and the perceptron's updates."""

from libc.math cimport INFINITY
from libc.string cimport memset

from amrbatch.amr.concepts.lattice cimport Lattice
from amrbatch.amr.joint.components cimport Beam, ComponentSearch, Item, Link, State, new_beam
from amrbatch.amr.joint.edges cimport MOST_PORTS, NONE, EdgeScorer, Labelled
from amrbatch.learn.arena cimport Arena
from amrbatch.learn.online cimport Online
from amrbatch.sdp.nodes cimport TOP

from collections import Counter


cdef class Search:
    """`ports` has the number of each candidate's ports, which are the nodes of `edges` in the same order.

    At each word it tries the function word, and the `size` fragments that score best on their own.
    """

    cdef Arena arena
    cdef Lattice lattice
    cdef EdgeScorer edges
    cdef ComponentSearch components
    cdef int* first_port  # for each candidate, and one more
    cdef Beam* agendas  # by the number of words covered
    cdef Beam closing
    cdef const State** closing_states
    cdef int size, top
    cdef const State* best
    cdef readonly double score

    def __cinit__(self, Lattice lattice not None, EdgeScorer edges not None, ports, int size):
        cdef int index
        if size < 1 or len(ports) != lattice.count or sum(ports) + 1 != edges.nodes.count or (
            not all([0 <= count <= MOST_PORTS for count in ports])
        ):
            raise ValueError("the beam is empty, or the ports are not those of the candidates")
        self.arena, self.lattice, self.edges, self.size = edges.nodes.context.arena, lattice, edges, size
        self.components = ComponentSearch(edges, size)
        self.first_port = <int*>self.arena.take(lattice.count + 1, sizeof(int))
        self.first_port[0] = 1
        for index in range(lattice.count):
            self.first_port[index + 1] = self.first_port[index] + ports[index]
        self.agendas = <Beam*>self.arena.take(lattice.length + 1, sizeof(Beam))
        for index in range(lattice.length + 1):
            self.agendas[index] = new_beam(self.arena, size)
        self.closing = new_beam(self.arena, size)
        self.closing_states = <const State**>self.arena.take(size, sizeof(State*))
        self.decode()

    cdef int decode(self) except -1:
        cdef const State** states = <const State**>self.arena.take(self.size, sizeof(State*))
        cdef State* empty = <State*>self.arena.take(1, sizeof(State))
        cdef Item item
        cdef int word, candidate, end, index, count = 1
        empty.candidate, states[0] = NONE, empty
        for word in range(self.lattice.length):
            for candidate in range(self.lattice.firsts[word], self.lattice.firsts[word + 1]):
                end = self.lattice.candidates[candidate].end
                for index in range(count if self.is_tried(candidate) else 0):
                    item = self.item_of(states[index], candidate)
                    self.components.extend(&item, True, &self.agendas[end])
            count = self.settle(&self.agendas[word + 1], states)
        self.score = -INFINITY
        for index in range(count):
            self.finish(self.closed(states[index]))
        if self.best == NULL:
            raise ValueError("no candidate has a finite score")
        return 0

    cdef int settle(self, const Beam* beam, const State** into) except -1:
        cdef int index
        for index in range(beam.count):
            into[index] = self.components.settle(&beam.items[index])
        return beam.count

    cdef bint is_tried(self, int candidate) noexcept:
        cdef int other, better = 0, word = self.lattice.candidates[candidate].start
        cdef float score = self.lattice.candidates[candidate].score
        for other in range(self.lattice.firsts[word] + 1, self.lattice.firsts[word + 1]):
            better += self.lattice.candidates[other].score > score or (
                self.lattice.candidates[other].score == score and other < candidate
            )
        return score > -INFINITY and (better < self.size or candidate == self.lattice.firsts[word])

    cdef Item item_of(self, const State* before, int candidate) noexcept:
        cdef Item item
        memset(&item, 0, sizeof(Item))
        item.score, item.before = before.score + self.lattice.candidates[candidate].score, before
        item.candidate, item.first_port = candidate, self.first_port[candidate]
        item.n_ports = self.first_port[candidate + 1] - item.first_port
        return item

    cdef const State* closed(self, const State* state) except NULL:
        """Join again, with no shift, the last fragment that can have children and the constants after it.

        Which fragment is the last is known only now, since any word may be a function word.
        """
        cdef Item item
        cdef list again = []
        cdef int candidate, port, index, count = 1
        while state.candidate != NONE:
            again.append(state.candidate)
            port, candidate, state = self.first_port[state.candidate], state.candidate, state.before
            if self.first_port[candidate + 1] > port and not self.edges.nodes.is_leaf(port):
                break
        self.closing_states[0] = state
        for candidate in reversed(again):
            self.closing.count = 0
            for index in range(count):
                item = self.item_of(self.closing_states[index], candidate)
                self.components.extend(&item, False, &self.closing)
            count = self.settle(&self.closing, self.closing_states)
        return self.closing_states[0]

    cdef int finish(self, const State* state) except -1:
        """Root selection."""
        cdef const State* step = state
        cdef Labelled found, best = Labelled(NONE, -INFINITY)
        cdef int port, top = NONE
        while step.candidate != NONE:
            for port in range(self.first_port[step.candidate], self.first_port[step.candidate + 1]):
                found = self.edges.best(0, port, port, 0)
                if found.score > best.score:
                    best, top = found, port
            step = step.before
        cdef double score = state.score + (0 if top == NONE else best.score)
        if score > self.score or self.best == NULL:
            self.best, self.top, self.score = state, top, score
        return 0

    def result(self):
        """The candidates of the best graph, and its edges between ports. The top's is from port 0."""
        path, arcs = parts_of(self.best.before, self.best.candidate, self.best.links)
        return path, arcs + [(0, self.top, TOP)] * (self.top != NONE)

    def beam(self, int words):
        """The graphs that were kept over that many words, best first, each as a `result` without a top."""
        cdef const Beam* beam = &self.agendas[<int>range(self.lattice.length + 1)[words]]
        return [self.graph_of(beam, index) for index in range(beam.count)]

    cdef tuple graph_of(self, const Beam* beam, int index):
        return parts_of(beam.items[index].before, beam.items[index].candidate, beam.items[index].links)

    def learn(self, path, arcs, bint is_early, Online learner not None):
        """Update on the `violation`, and return whether there was one."""
        violation = self.violation(path, arcs, is_early)
        if violation is not None:
            self.update(violation[0], violation[1], learner)
        return violation is not None

    def violation(self, path, arcs, bint is_early):
        """A prefix of the gold graph, and another graph over its words that scores no less (Huang et al.).

        It is the one that is furthest behind the beam's best; with `is_early`, the first to leave the beam.
        """
        cdef int end
        cdef double lead, worst = 0
        arcs = sorted(arcs, key=lambda arc: max(arc[0], arc[1]) if arc[0] else self.edges.nodes.count)
        violation = None
        for length, n_arcs, end, gold in self.prefixes(path, arcs):
            if end != NONE and not self.agendas[end].count:
                continue
            lead = (self.score if end == NONE else self.agendas[end].items[0].score) - gold
            if lead < worst:
                continue
            wanted = path[:length], arcs[:n_arcs]
            predicted = self.result() if end == NONE else self.graph_of(&self.agendas[end], 0)
            kept = self.beam(end) if is_early and end != NONE else [predicted]
            if not any([same(wanted, graph) for graph in kept]):
                violation, worst = (wanted, predicted), lead
                if is_early:
                    break
        return violation

    cdef list prefixes(self, path, list arcs):
        """The numbers of candidates, arcs and words in each, and its score.

        The whole graph comes last, with NONE for its words: the last beam is cut before any graph has a top.
        """
        cdef list found = []
        cdef int candidate, n_arcs = 0
        cdef double score = 0
        for candidate in path:
            score += self.lattice.candidates[<int>range(self.lattice.count)[candidate]].score
            while n_arcs < len(arcs):
                source, target, label = arcs[n_arcs]
                if source == 0 or max(source, target) >= self.first_port[candidate + 1]:
                    break
                score += self.edges(source, target, label)
                n_arcs += 1
            found.append((len(found) + 1, n_arcs, self.lattice.candidates[candidate].end, score))
        score += sum([self.edges(*arc) for arc in arcs[n_arcs:]])
        return found + [(len(path), len(arcs), NONE, score)]

    cdef int update(self, wanted, predicted, Online learner) except -1:
        candidates, arcs = Counter(wanted[0]), Counter(wanted[1])
        candidates.subtract(predicted[0])
        arcs.subtract(predicted[1])
        for candidate, amount in candidates.items():
            if amount:
                self.lattice.teach(candidate, learner, amount)
        for (source, target, label), amount in arcs.items():
            if amount:
                self.edges.teach(source, target, label, learner, amount)
        return learner.update(1)


cdef tuple parts_of(const State* before, int candidate, const Link* link):
    cdef list path = [], arcs = []
    while candidate != NONE:
        path.append(candidate)
        while link != NULL:
            arcs.append((link.source, link.target, link.label))
            link = link.before
        candidate, link, before = before.candidate, before.links, before.before
    return path[::-1], arcs[::-1]


cdef bint same(first, second) except -1:
    return first[0] == second[0] and set(first[1]) == set(second[1])
