"""The pruner of section 5: a first-order, unlabelled model, in which each arc's posterior is a logistic."""

from libc.math cimport fabs, ldexp, log
from libc.stdlib cimport qsort

from amrbatch.learn.arena cimport Arena
from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.features cimport Extractor, Features, learn_found
from amrbatch.sdp.nodes cimport Nodes

cdef enum:
    REACH = 100  # nodes; only tops are longer arcs
    MOST_ARCS = 20  # that are kept into a node, and out of one

cdef double NEGLIGIBLE = 1e-6  # a gradient


cdef double logistic(double score) noexcept:
    """By (1 + x / 2^20)^(2^20), since the C library's exp differs from machine to machine in its last bit."""
    cdef double odds = 1 + ldexp(min(max(score, -40.0), 40.0), -20)
    for _ in range(20):
        odds *= odds
    return odds / (1 + odds)


cdef inline bint is_candidate(Nodes nodes, int predicate, int argument) noexcept:
    return (predicate == 0 or -REACH <= argument - predicate <= REACH) and nodes.may_link(predicate, argument)


cdef struct Scored:
    int predicate, argument
    float score
    bint is_kept


cdef int best_first(const void* first, const void* second) noexcept nogil:
    """For qsort, of pointers into one array. Ties keep their order."""
    cdef const Scored* one = (<const Scored**>first)[0]
    cdef const Scored* other = (<const Scored**>second)[0]
    if one.score != other.score:
        return -1 if one.score > other.score else 1
    return (one > other) - (one < other)


def prune(Nodes nodes not None, Features features not None, Table weights not None, double threshold,
          int least=0):
    """The sorted arcs whose posterior reaches the threshold, and each node's `least` best in any case."""
    cdef Arena arena = Arena()
    cdef Extractor extractor = Extractor(nodes)
    cdef Scored* arcs = <Scored*>arena.take(nodes.count * min(nodes.count, 2 * REACH + 2), sizeof(Scored))
    cdef double floor = log(threshold / (1 - threshold)) if threshold > 0 else -1e300
    cdef int index, predicate, argument, count = 0
    cdef float score
    for predicate in range(nodes.count):
        for argument in range(1, nodes.count):
            if is_candidate(nodes, predicate, argument):
                extractor.of_arc(features, predicate, argument)
                score = weights.total(extractor.found)
                if score >= floor or least:
                    arcs[count] = Scored(predicate, argument, score, False)
                    count += 1
    keep_best(arena, arcs, count, nodes.count, floor, least)
    return [(arcs[index].predicate, arcs[index].argument) for index in range(count) if arcs[index].is_kept]


cdef int keep_best(Arena arena, Scored* arcs, int count, int n_nodes, double floor, int least) except -1:
    cdef Scored** ranked = <Scored**>arena.take(count, sizeof(Scored*))
    cdef int* outgoing = <int*>arena.take(2 * n_nodes, sizeof(int))
    cdef int* incoming = outgoing + n_nodes
    cdef int index, predicate, argument
    for index in range(count):
        ranked[index] = &arcs[index]
    qsort(ranked, count, sizeof(Scored*), best_first)
    for index in range(count):
        predicate, argument = ranked[index].predicate, ranked[index].argument
        if ranked[index].score >= floor and max(outgoing[predicate], incoming[argument]) < MOST_ARCS or (
            min(incoming[argument] + outgoing[argument], incoming[predicate] + outgoing[predicate]) < least
        ):
            ranked[index].is_kept = True
            outgoing[predicate] += 1
            incoming[argument] += 1
    return 0


def learn_to_prune(Nodes nodes not None, Features features not None, gold, Online learner not None):
    """One step down the log loss. Returns whether any arc was on the wrong side of a half."""
    cdef Extractor extractor = Extractor(nodes)
    cdef set wanted = {arc[0] * nodes.count + arc[1] for arc in gold}
    cdef int predicate, argument
    cdef double error, worst = 0
    for predicate in range(nodes.count):
        for argument in range(1, nodes.count):
            if is_candidate(nodes, predicate, argument):
                extractor.of_arc(features, predicate, argument)
                error = <int>(predicate * nodes.count + argument in wanted)
                error -= logistic(learner.weights.total(extractor.found))
                worst = max(worst, fabs(error))
                if fabs(error) > NEGLIGIBLE:
                    learn_found(extractor.found, learner, 0, error)
    learner.update(1)
    return worst > 0.5
