"""The best graph under the scores of its parts (section 3): build the factors, run AD3, and round."""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset

from amrbatch.sdp.ad3 cimport FactorGraph
from amrbatch.sdp.factors cimport AtMostOne, Automaton, Frame, new_pair
from amrbatch.sdp.narrowing cimport narrow
from amrbatch.sdp.nodes cimport LABEL_WORDS, MOST_LABELS, read_labels
from amrbatch.sdp.parts cimport OFF, Arc, ArcPair, Chain, Parts, step_of

from amrbatch.sdp.structures import Decoded


cdef inline bint has(const uint64_t* labels, int label) noexcept:
    return labels[label >> 6] >> (label & 63) & 1


cdef class Decoding:
    """`unique` is the `label_set` of the roles that a predicate has at most once."""

    def __cinit__(self, Parts parts not None, bytes unique not None, int most_iterations=100):
        cdef const ArcPair* pair
        cdef float score
        cdef int index, n_basic = parts.first_sense[0]
        self.parts, self.graph = parts, FactorGraph(parts.arena, n_basic)
        read_labels(self.unique, unique)
        self.is_open = <uint8_t*>parts.arena.take(parts.n_arcs, 1)
        self.gains = <double*>parts.arena.take(parts.n_arcs, sizeof(double))
        self.variable_of = <int*>memset(parts.arena.take(n_basic, sizeof(int)), OFF, n_basic * sizeof(int))
        narrow(parts, self.is_open, self.gains)
        for index in range(parts.nodes.count):
            self.add_frame(index)
        for index in range(parts.n_pairs):
            pair = &parts.pairs[index]
            score = parts.scores[parts.first_pair + index]
            if self.is_open[pair.first] and self.is_open[pair.second] and score:
                self.graph.factors.append(new_pair(
                    parts.arena, self.variable_of[pair.first], self.variable_of[pair.second], score
                ))
        for index in range(parts.n_chains):
            self.add_automaton(&parts.chains[index])
        self.graph.solve(most_iterations)
        self.round()

    def result(self):
        parts, graph = self.parts, self.graph
        bound = self.constant + graph.bound()
        return Decoded(
            parts.structure_of(self.chosen), parts.score_of(self.chosen), bound, graph.is_integral,
            graph.iterations,
        )

    cdef int add_frame(self, int node) except -1:
        """A labelled arc needs a variable only if its role is unique, and another arc contends for it."""
        cdef Parts parts = self.parts
        cdef int contenders[MOST_LABELS]
        cdef int arc, part, n_arcs = 0, n_labels = 0, sense = parts.best_sense(node)
        cdef double free, predicate = 0 if sense == OFF else parts.scores[sense]
        memset(contenders, 0, sizeof(contenders))
        for arc in range(parts.first_out[node], parts.first_out[node + 1]):
            if self.is_open[arc]:
                n_arcs += 1
                free = self.best_free(arc, NULL)
                for part in range(parts.arcs[arc].first_label, parts.arcs[arc].end_label):
                    contenders[parts.labels[part]] += self.contends(arc, part, free)
        if n_arcs == 0:
            self.constant += max(predicate, 0.0)
            return 0
        for part in range(MOST_LABELS):
            n_labels += contenders[part] if contenders[part] > 1 else 0

        cdef Frame frame = Frame.__new__(Frame)
        frame.allot_arcs(parts.arena, n_arcs, n_labels)
        frame.predicate = predicate
        cdef int place = 0, end = n_arcs
        for arc in range(parts.first_out[node], parts.first_out[node + 1]):
            if self.is_open[arc]:
                frame.variables[place] = self.variable_of[arc] = self.graph.add_variable(parts.scores[arc])
                free = self.best_free(arc, NULL)
                for part in range(parts.arcs[arc].first_label, parts.arcs[arc].end_label):
                    if contenders[parts.labels[part]] > 1 and self.contends(arc, part, free):
                        self.variable_of[part] = self.graph.add_variable(parts.scores[part])
                        frame.variables[end] = self.variable_of[part]
                        end += 1
                frame.free_scores[place], frame.label_ends[place] = self.best_free(arc, contenders), end
                place += 1
        self.graph.factors.append(frame)
        return self.add_uniqueness(node, contenders) if n_labels else 0

    cdef double best_free(self, int arc, const int* contenders) noexcept:
        """The best score of a label that is not unique, or, given `contenders`, that only this arc wants."""
        cdef double best = -INFINITY, free = -INFINITY if contenders == NULL else self.best_free(arc, NULL)
        cdef int part, label
        for part in range(self.parts.arcs[arc].first_label, self.parts.arcs[arc].end_label):
            label = self.parts.labels[part]
            if not has(self.unique, label) or (
                contenders != NULL and contenders[label] == 1 and self.contends(arc, part, free)
            ):
                best = max(best, <double>self.parts.scores[part])
        return best

    cdef bint contends(self, int arc, int part, double free) noexcept:
        """Only a unique label can score more than `free`."""
        return self.parts.scores[part] > free and self.parts.scores[part] + self.gains[arc] > 0

    cdef int add_uniqueness(self, int node, const int* contenders) except -1:
        """Equation 2."""
        cdef Parts parts = self.parts
        cdef AtMostOne factor
        cdef int label, part, count
        for label in range(MOST_LABELS):
            if contenders[label] > 1:
                factor, count = AtMostOne.__new__(AtMostOne), 0
                factor.allot(parts.arena, contenders[label])
                for part in range(
                    parts.arcs[parts.first_out[node]].first_label,
                    parts.arcs[parts.first_out[node + 1] - 1].end_label,
                ):
                    if parts.labels[part] == label and self.variable_of[part] != OFF:
                        factor.variables[count] = self.variable_of[part]
                        count += 1
                self.graph.factors.append(factor)
        return 0

    cdef int add_automaton(self, const Chain* chain) except -1:
        """Over the open arcs. With fewer than two, it is a constant and a score for the arc."""
        cdef const float* scores = self.parts.scores
        cdef int* members = <int*>self.parts.arena.take(chain.size + 2, sizeof(int))  # from START to END
        cdef int before, after, size = 0
        members[0] = -1
        for after in range(chain.size):
            if self.is_open[chain.arcs[after]]:
                size += 1
                members[size] = after
        members[size + 1] = chain.size
        cdef double empty = scores[step_of(chain, -1, chain.size)]
        if size < 2:
            self.constant += empty
            if size:
                self.graph.variables[self.variable_of[chain.arcs[members[1]]]].score += (
                    -empty + scores[step_of(chain, -1, members[1])]
                    + scores[step_of(chain, members[1], chain.size)]
                )
            return 0
        cdef Automaton automaton = Automaton.__new__(Automaton)
        automaton.allot_steps(self.parts.arena, size)
        for after in range(size + 1):
            if after < size:
                automaton.variables[after] = self.variable_of[chain.arcs[members[after + 1]]]
            for before in range(after + 1):
                automaton.steps[before * (size + 1) + after] = (
                    scores[step_of(chain, members[before], members[after + 1])]
                )
        self.graph.factors.append(automaton)
        return 0

    cdef int round(self) except -1:
        """Take what is more than half on. An arc with no such label gets its best that is still to be had."""
        cdef Parts parts = self.parts
        cdef int arc, part, label
        self.chosen = <uint8_t*>parts.arena.take(parts.count, 1)
        self.taken = <uint64_t*>parts.arena.take(parts.nodes.count * LABEL_WORDS, sizeof(uint64_t))
        for arc in range(parts.n_arcs):
            if self.is_open[arc]:
                for part in range(parts.arcs[arc].first_label, parts.arcs[arc].end_label):
                    if is_on(self, part) and not self.chosen[arc] and is_left(self, &parts.arcs[arc], part):
                        self.choose(arc, part)
        for arc in range(parts.n_arcs):
            if is_on(self, arc) and not self.chosen[arc]:
                label = self.best_label(arc)
                if label != OFF:
                    self.choose(arc, label)
        self.choose_senses()
        parts.complete(self.chosen)
        return 0

    cdef int best_label(self, int arc) noexcept:
        cdef const Arc* it = &self.parts.arcs[arc]
        cdef int part, best = OFF
        for part in range(it.first_label, it.end_label):
            if (best == OFF or self.parts.scores[part] > self.parts.scores[best]) and is_left(self, it, part):
                best = part
        return best

    cdef void choose(self, int arc, int label) noexcept:
        cdef int role = self.parts.labels[label]
        self.chosen[arc] = self.chosen[label] = True
        if has(self.unique, role):
            self.taken_by(arc)[role >> 6] |= <uint64_t>1 << (role & 63)

    cdef uint64_t* taken_by(self, int arc) noexcept:
        """The unique roles that the arc's predicate has."""
        return self.taken + self.parts.arcs[arc].predicate * LABEL_WORDS

    cdef int drop(self, int arc) noexcept:
        """Returns the label that it had."""
        cdef int role, label = self.parts.arcs[arc].first_label
        while not self.chosen[label]:
            label += 1
        self.chosen[arc] = self.chosen[label] = False
        role = self.parts.labels[label]
        self.taken_by(arc)[role >> 6] &= ~(<uint64_t>1 << (role & 63))
        return label

    cdef void choose_senses(self) noexcept:
        cdef Parts parts = self.parts
        cdef int node, arc, sense
        for node in range(parts.nodes.count):
            sense = parts.best_sense(node)
            if sense != OFF:
                self.chosen[sense] = parts.scores[sense] > 0
                for arc in range(parts.first_out[node], parts.first_out[node + 1]):
                    self.chosen[sense] |= self.chosen[arc]


cdef inline bint is_on(Decoding decoding, int part) noexcept:
    cdef int variable = decoding.variable_of[part]
    return variable != OFF and decoding.graph.variables[variable].mean > 0.5


cdef inline bint is_left(Decoding decoding, const Arc* arc, int part) noexcept:
    return not has(decoding.taken + arc.predicate * LABEL_WORDS, decoding.parts.labels[part])
