"""The scores of labelled edges between ports, each worked out once for all the states of a beam."""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t, uint16_t

from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.features cimport Extractor, Features, learn_found, score_labels, slot_of_label
from amrbatch.sdp.nodes cimport MOST_LABELS, Nodes


cdef class EdgeScorer:
    """An edge's features count once alone, and once with its label. `core` has the core roles' labels."""

    def __cinit__(self, Nodes nodes not None, Features features not None, Table weights not None, core):
        self.nodes, self.extractor, self.features, self.weights = nodes, Extractor(nodes), features, weights
        self.cache = <Scores*>nodes.context.arena.take(2 * MOST_PORTS * nodes.count, sizeof(Scores))
        for label in core[:MOST_CORE]:
            self.core_labels[self.n_core] = range(MOST_LABELS)[label]
            self.bits[self.core_labels[self.n_core]] = 1 << self.n_core
            self.n_core += 1

    cdef Labelled best(self, int source, int target, int fresh_port, uint16_t taken) except *:
        """The best label but for the core roles that are `taken`. `fresh_port` is the end being added."""
        cdef int index, other = target if source == fresh_port else source
        cdef int pair = other * MOST_PORTS + fresh_port % MOST_PORTS
        cdef Scores* scores = &self.cache[2 * pair + (other == source)]
        if scores.fresh_port != fresh_port:
            scores.fresh_port = fresh_port
            self.fill(scores, source, target)
        cdef Labelled best = scores.free
        for index in range(self.n_core):
            if scores.core[index] > best.score and not taken >> index & 1:
                best = Labelled(self.core_labels[index], scores.core[index])
        return best

    cdef int fill(self, Scores* scores, int source, int target) except -1:
        cdef uint8_t labels[MOST_LABELS]
        cdef float sums[MOST_LABELS]
        cdef int index, core, count = self.nodes.labels_of(source, target, labels)
        scores.free = Labelled(NONE, -INFINITY)
        for core in range(self.n_core):
            scores.core[core] = -INFINITY
        if count == 0:
            return 0
        self.extractor.of_arc(self.features, source, target)
        cdef float alone = score_labels(self.extractor.found, self.weights, labels, count, sums)
        for index in range(count):
            if self.bits[labels[index]]:
                for core in range(self.n_core):
                    if self.core_labels[core] == labels[index]:
                        scores.core[core] = alone + sums[index]
            elif alone + sums[index] > scores.free.score:
                scores.free = Labelled(labels[index], alone + sums[index])
        return 0

    cdef float score(self, int source, int target, int label) except? -1:
        cdef uint8_t only = label
        cdef float total
        self.extractor.of_arc(self.features, source, target)
        cdef float alone = score_labels(self.extractor.found, self.weights, &only, 1, &total)
        return alone + total

    cdef int teach(self, int source, int target, int label, Online learner, float amount) except -1:
        self.extractor.of_arc(self.features, source, target)
        learn_found(self.extractor.found, learner, 0, amount)
        return learn_found(self.extractor.found, learner, slot_of_label(label), amount)

    def __call__(self, int source, int target, int label):
        """An edge's score, or None if it may not have that label."""
        cdef uint8_t labels[MOST_LABELS]
        if not (0 <= source < self.nodes.count and 0 < target < self.nodes.count):
            raise IndexError("there is no such port")
        cdef int count = self.nodes.labels_of(source, target, labels)
        if label not in [labels[index] for index in range(count)]:
            return None
        return self.score(source, target, label)
