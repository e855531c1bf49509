"""The candidate fragments over a sentence, and the semi-Markov tagger that picks the best cover."""

from libc.math cimport INFINITY
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.context cimport Context
from amrbatch.sdp.features cimport Extractor, Features, learn_found
from amrbatch.sdp.nodes cimport OWN_SIZE, Nodes

ROW_BYTES = 4 * (2 + OWN_SIZE)

cdef double DECISIVE = 1e6  # a weight of costs beside which scores only break ties


cdef class Lattice:
    """`rows` has the `Options.rows` of each word. Candidates are numbered through them in order."""

    def __cinit__(self, Context context not None, rows, Features features not None):
        cdef uint32_t[2] span
        cdef Candidate* candidate
        cdef bytes packed
        cdef int start, offset, size = ROW_BYTES
        self.context, self.features, self.length = context, features, context.count - 1
        self.extractor = Extractor(Nodes(context, ()))
        if len(rows) != self.length:
            raise ValueError("a lattice has rows for each word")
        self.firsts = <int*>context.arena.take(self.length + 1, sizeof(int))
        self.candidates = <Candidate*>context.arena.take(sum(map(len, rows)) // size, sizeof(Candidate))
        for start, packed in enumerate(rows):
            for offset in range(0, len(packed) - size + 1, size):
                memcpy(span, <char*>packed + offset, 8)
                if not span[1] < span[0] <= <uint32_t>(self.length - start):
                    raise ValueError("a candidate's span is not in the sentence")
                candidate = &self.candidates[self.count]
                candidate.start, candidate.end, candidate.head = start, start + span[0], start + span[1]
                memcpy(candidate.traits, <char*>packed + offset + 8, 4 * OWN_SIZE)
                self.count += 1
            self.firsts[start + 1] = self.count
            if self.count == self.firsts[start] or self.candidates[self.firsts[start]].end != start + 1:
                raise ValueError("each word's first candidate must be for that word alone")

    cdef int extract(self, int candidate) except -1:
        cdef const Candidate* it = &self.candidates[candidate]
        return self.extractor.of_word(self.features, it.head + 1, it.traits)

    cpdef int score(self, Table weights) except -1:
        cdef int index
        for index in range(self.count):
            self.extract(index)
            self.candidates[index].score = weights.total(self.extractor.found)
        return 0

    def insist_on(self, path):
        """In place of scores: 0 for these candidates, and minus infinity for the rest."""
        cdef int index
        for index in range(self.count):
            self.candidates[index].score = -INFINITY
        for index in path:
            self.candidates[<int>range(self.count)[index]].score = 0

    cdef int teach(self, int candidate, Online learner, float amount) except -1:
        self.extract(candidate)
        return learn_found(self.extractor.found, learner, 0, amount)

    cdef list best_path(self, const float* costs, double weight):
        """Viterbi's, by score and `weight` times cost."""
        cdef double* totals = <double*>self.context.arena.take(self.length + 1, sizeof(double))
        cdef int* last = <int*>self.context.arena.take(self.length + 1, sizeof(int))
        cdef const Candidate* it
        cdef double total
        cdef int index, end
        for end in range(1, self.length + 1):
            totals[end], last[end] = -INFINITY, self.firsts[end - 1]
        for index in range(self.count):
            it = &self.candidates[index]
            total = totals[it.start] + it.score + (0 if costs == NULL else weight * costs[index])
            if total > totals[it.end]:
                totals[it.end], last[it.end] = total, index
        path, end = [], self.length
        while end:
            path.append(last[end])
            end = self.candidates[last[end]].start
        return path[::-1]

    def best(self):
        """The numbers of the candidates on the best path."""
        return self.best_path(NULL, 0)

    def cheapest(self, const float[::1] costs):
        if not len(costs) == self.count > 0:
            raise ValueError("each candidate has a cost")
        return self.best_path(&costs[0], -DECISIVE)

    def chosen(self, options):
        """The fragments on the best path, each after its head word. The rows came from `options`."""
        cdef const Candidate* it
        cdef int index
        cdef list found = []
        for index in self.best():
            it = &self.candidates[index]
            spec = options[it.start].specs[index - self.firsts[it.start]]
            if spec[0]:
                found.append((it.head, spec))
        return found

    def learn(self, const float[::1] costs, double margin, Online learner not None):
        """A hinge, with `margin` for each unit of cost. Returns whether there was a loss."""
        self.score(learner.weights)
        cdef set gold = set(self.cheapest(costs)), predicted = set(self.best_path(&costs[0], margin))
        cdef double loss = 0
        cdef int index, sign
        for index in sorted(gold ^ predicted):
            sign = 1 if index in gold else -1
            loss -= sign * (self.candidates[index].score + margin * costs[index])
            self.teach(index, learner, sign)
        learner.update(max(loss, 0.0))
        return gold != predicted
