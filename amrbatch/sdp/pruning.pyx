"""The pruner of section 5: a first-order, unlabelled model, in which each arc's posterior is a logistic."""

from libc.math cimport fabs, ldexp, log

from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Weights
from amrbatch.sdp.features cimport Extractor, Features, learn_found, score_found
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


def prune(Nodes nodes not None, Features features not None, Weights weights not None, double threshold,
          int least=0):
    """The sorted arcs whose posterior reaches the threshold, and each node's `least` best in any case."""
    cdef Extractor extractor = Extractor(nodes)
    cdef double floor = log(threshold / (1 - threshold)) if threshold > 0 else -1e300
    cdef int predicate, argument
    cdef float score
    cdef list scored = []
    for predicate in range(nodes.count):
        for argument in range(1, nodes.count):
            if is_candidate(nodes, predicate, argument):
                extractor.of_arc(features, predicate, argument)
                score = score_found(extractor.found, weights)
                if score >= floor or least:
                    scored.append((-score, predicate, argument))
    scored.sort()
    cdef int* outgoing = <int*>nodes.context.arena.take(2 * nodes.count, sizeof(int))
    cdef int* incoming = outgoing + nodes.count
    cdef list kept = []
    for score, predicate, argument in scored:
        if -score >= floor and outgoing[predicate] < MOST_ARCS and incoming[argument] < MOST_ARCS or (
            min(incoming[argument] + outgoing[argument], incoming[predicate] + outgoing[predicate]) < least
        ):
            kept.append((predicate, argument))
            outgoing[predicate] += 1
            incoming[argument] += 1
    kept.sort()
    return kept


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
                error -= logistic(score_found(extractor.found, learner.weights))
                worst = max(worst, fabs(error))
                if fabs(error) > NEGLIGIBLE:
                    learn_found(extractor.found, learner, 0, error)
    learner.update(1)
    return worst > 0.5
