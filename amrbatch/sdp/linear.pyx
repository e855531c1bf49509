"""The linear model over a sentence's parts: their scores, and the max-loss update of section 5."""

from libc.stdint cimport uint8_t, uint32_t

from amrbatch.learn.hashing cimport combine
from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.decoding cimport Decoding
from amrbatch.sdp.features cimport Extractor, Features, learn_found, score_labels, slot_of_label
from amrbatch.sdp.parts cimport (
    CO_PARENTS, CONSECUTIVE_SIBLINGS, GRANDPARENTS, SIBLINGS, Arc, ArcPair, Chain, Kind, Parts, step_of,
)

# Of a second-order feature. There are so many that at 1 they would take most of each of MIRA's steps.
cdef float SECOND_ORDER_VALUE = 0.375


cdef inline uint32_t side(int first, int second) noexcept:
    """An automaton's START and END are negative."""
    return 3 if first < 0 or second < 0 else (second > first) + (second >= first)


cdef class Scorer:
    """Scores the parts. Without `scores_arcs`, an arc has only the score of its label."""

    cdef Parts parts
    cdef Extractor extractor
    cdef Features predicate, arc, pair
    cdef bint scores_arcs
    cdef uint32_t* paths  # of each arc
    cdef const uint8_t* gold

    def __cinit__(self, Parts parts not None, features, bint scores_arcs, Table weights not None):
        self.parts, self.extractor, self.scores_arcs = parts, Extractor(parts.nodes), scores_arcs
        self.predicate, self.arc = <Features?>features["predicate"], <Features?>features["arc"]
        self.pair = <Features?>features["pair"]
        self.paths = <uint32_t*>parts.arena.take(parts.n_arcs, sizeof(uint32_t))
        cdef const Arc* arc
        cdef int index
        cdef float alone
        for index in range(parts.n_arcs):
            arc = &parts.arcs[index]
            self.extractor.of_arc(self.arc, arc.predicate, arc.argument)
            self.paths[index] = self.extractor.path()
            alone = score_labels(self.extractor.found, weights, parts.labels + arc.first_label,
                                 arc.end_label - arc.first_label, parts.scores + arc.first_label)
            if scores_arcs:
                parts.scores[index] = alone
        self.visit_others(weights, None, NULL)

    cdef int visit_others(self, Table weights, Online learner, const uint8_t* predicted) except -1:
        """Score each part that is no arc; or, for a learner, add the features of those that are wrong."""
        cdef Parts parts = self.parts
        cdef const Chain* chain
        cdef int index, part, before, after
        for index in range(parts.nodes.count):
            for part in range(parts.first_sense[index], parts.first_sense[index + 1]):
                if predicted == NULL or predicted[part] != self.gold[part]:
                    self.extractor.of_predicate(
                        self.predicate, index,
                        parts.nodes.items[index].senses[part - parts.first_sense[index]],
                    )
                    self.use(part, weights, learner)
        for index in range(parts.n_pairs):
            part = parts.first_pair + index
            if predicted == NULL or predicted[part] != self.gold[part]:
                self.extract_pair(&parts.pairs[index])
                self.use(part, weights, learner)
        for index in range(parts.n_chains):
            chain = &parts.chains[index]
            for before in range(-1, chain.size):
                for after in range(before + 1, chain.size + 1):
                    part = step_of(chain, before, after)
                    if predicted == NULL or predicted[part] != self.gold[part]:
                        self.extract_step(chain, before, after)
                        self.use(part, weights, learner)
        return 0

    cdef inline int use(self, int part, Table weights, Online learner) except -1:
        cdef float value = 1 if part < self.parts.first_pair else SECOND_ORDER_VALUE
        if learner is not None:
            return learn_found(self.extractor.found, learner, 0, value if self.gold[part] else -value)
        self.parts.scores[part] = value * weights.total(self.extractor.found)
        return 0

    cdef int extract_pair(self, const ArcPair* pair) except -1:
        """The node that the arcs share is p; then come the other ends of the first and the second."""
        cdef const Arc* first = &self.parts.arcs[pair.first]
        cdef const Arc* second = &self.parts.arcs[pair.second]
        cdef int[3] nodes = [
            first.predicate if pair.kind == SIBLINGS else first.argument,
            first.argument if pair.kind == SIBLINGS else first.predicate,
            second.predicate if pair.kind == CO_PARENTS else second.argument,
        ]
        cdef uint32_t[2] paths = [self.paths[pair.first], self.paths[pair.second]]
        return self.extract(pair.kind, nodes, paths, pair.kind == GRANDPARENTS and nodes[1] == nodes[2])

    cdef int extract_step(self, const Chain* chain, int before, int after) except -1:
        cdef bint is_outgoing = chain.kind == CONSECUTIVE_SIBLINGS
        cdef const Arc* arc = &self.parts.arcs[chain.arcs[0]]
        cdef int[3] nodes = [arc.predicate if is_outgoing else arc.argument, -1, -1]
        cdef uint32_t[2] paths = [1, 1]
        cdef bint is_rightward = arc.argument > arc.predicate
        cdef int place, member
        for place in range(2):
            member = after if place else before
            if 0 <= member < chain.size:
                arc = &self.parts.arcs[chain.arcs[member]]
                nodes[place + 1] = arc.argument if is_outgoing else arc.predicate
                paths[place] = self.paths[chain.arcs[member]]
        return self.extract(chain.kind, nodes, paths, is_rightward)

    cdef inline int extract(self, Kind kind, const int* nodes, const uint32_t* paths, bint flag) except -1:
        cdef uint32_t sides = side(nodes[0], nodes[1]) | side(nodes[0], nodes[2]) << 2 | flag << 4
        return self.extractor.of_triple(self.pair, nodes, combine(kind, sides | (nodes[1] == 0) << 5), paths)

    def add_costs(self, gold, float wrong, float missed):
        """From here on, a graph scores more by what its mistakes in labelled arcs and senses cost."""
        cdef Parts parts = self.parts
        cdef int part
        self.gold = parts.indicate(gold)
        for part in range(parts.n_arcs, parts.first_pair):
            parts.scores[part] += -missed if self.gold[part] else wrong

    def learn(self, Decoding decoding not None, Online learner not None):
        """Move away from what was decoded with the costs. Returns whether there was a loss."""
        cdef Parts parts = self.parts
        if self.gold == NULL or decoding.parts is not parts:
            raise ValueError("add the costs, and then decode these parts")
        cdef const uint8_t* predicted = decoding.chosen
        cdef double loss = parts.score_of(predicted) - parts.score_of(self.gold)
        if loss <= 0:
            return False
        cdef int index, part
        cdef bint is_extracted
        for index in range(parts.n_arcs):
            is_extracted = False
            for part in range(parts.arcs[index].first_label, parts.arcs[index].end_label):
                if predicted[part] != self.gold[part]:
                    if not is_extracted:
                        self.extractor.of_arc(
                            self.arc, parts.arcs[index].predicate, parts.arcs[index].argument
                        )
                        is_extracted = True
                    learn_found(self.extractor.found, learner, slot_of_label(parts.labels[part]),
                                self.gold[part] - predicted[part])
            if self.scores_arcs and predicted[index] != self.gold[index]:
                learn_found(self.extractor.found, learner, 0, self.gold[index] - predicted[index])
        self.visit_others(None, learner, predicted)
        learner.update(loss)
        return True
