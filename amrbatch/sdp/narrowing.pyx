"""Closing the arcs that no best graph needs, which leaves AD3 a much smaller problem with the same optimum.

An arc can always be taken out of a graph. So it is not needed if the most that it could add is nothing.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t

from amrbatch.sdp.parts cimport OFF, ArcPair, Chain, Parts, step_of

cdef enum:
    MOST_ROUNDS = 8


cdef int narrow(Parts parts, uint8_t* is_open, double* gains) except -1:
    """`gains` gets the most that each open arc can add, its label aside."""
    cdef double* labels = <double*>parts.arena.take(parts.n_arcs, sizeof(double))
    cdef int arc, part
    for arc in range(parts.n_arcs):
        is_open[arc], labels[arc] = True, -INFINITY
        for part in range(parts.arcs[arc].first_label, parts.arcs[arc].end_label):
            labels[arc] = max(labels[arc], <double>parts.scores[part])
    for _ in range(MOST_ROUNDS):
        measure_gains(parts, is_open, gains)
        if not close_useless(parts, is_open, gains, labels):
            break
    return 0


cdef void measure_gains(Parts parts, const uint8_t* is_open, double* gains) noexcept:
    cdef const ArcPair* pair
    cdef const Chain* chain
    cdef int index, member
    for index in range(parts.n_arcs):
        gains[index] = parts.scores[index]
    for index in range(parts.n_pairs):
        pair = &parts.pairs[index]
        if is_open[pair.first] and is_open[pair.second] and parts.scores[parts.first_pair + index] > 0:
            gains[pair.first] += parts.scores[parts.first_pair + index]
            gains[pair.second] += parts.scores[parts.first_pair + index]
    for index in range(parts.n_chains):
        chain = &parts.chains[index]
        for member in range(chain.size):
            if is_open[chain.arcs[member]]:
                gains[chain.arcs[member]] += best_insertion(chain, member, parts.scores, is_open)


cdef double best_insertion(const Chain* chain, int member, const float* scores,
                           const uint8_t* is_open) noexcept:
    cdef double entering, best = -INFINITY
    cdef int before, after
    for before in range(-1, member):
        if before < 0 or is_open[chain.arcs[before]]:
            entering = scores[step_of(chain, before, member)]
            for after in range(member + 1, chain.size + 1):
                if after == chain.size or is_open[chain.arcs[after]]:
                    best = max(
                        best,
                        entering + scores[step_of(chain, member, after)]
                        - scores[step_of(chain, before, after)],
                    )
    return best


cdef bint close_useless(Parts parts, uint8_t* is_open, const double* gains, const double* labels) noexcept:
    """Also all the arcs of a predicate that they cannot pay for. Returns whether any were closed."""
    cdef bint has_closed = False
    cdef double frame
    cdef int node, arc, sense
    for node in range(parts.nodes.count):
        sense = parts.best_sense(node)
        frame = 0 if sense == OFF else parts.scores[sense]
        for arc in range(parts.first_out[node], parts.first_out[node + 1]):
            if is_open[arc]:
                frame += max(gains[arc] + labels[arc], 0.0)
        for arc in range(parts.first_out[node], parts.first_out[node + 1]):
            if is_open[arc] and (frame <= 0 or gains[arc] + labels[arc] <= 0):
                is_open[arc], has_closed = False, True
    return has_closed
