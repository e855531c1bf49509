"""Making a decoded graph connected, with one top, by adding the cheapest arcs (Flanigan et al. 2014)."""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t

from amrbatch.sdp.decoding cimport Decoding
from amrbatch.sdp.parts cimport OFF, ArcPair, Chain, Parts, step_of


def connect(Decoding decoding not None):
    """As far as the candidate arcs allow. The nodes of one piece count as connected, and tops join nothing.

    A node that can have no arcs of its own, such as a constant, ends with one parent.
    """
    cdef Parts parts = decoding.parts
    cdef int* leaders = <int*>parts.arena.take(parts.nodes.count, sizeof(int))
    cdef double* gains = <double*>parts.arena.take(parts.n_arcs, sizeof(double))
    cdef bint has_top = False
    cdef int arc, label, best_arc, best_label = OFF
    cdef double best
    for arc in range(parts.nodes.count):
        leaders[arc] = arc
        if parts.nodes.is_leaf(arc):
            keep_best_parent(decoding, arc)
    for arc in range(parts.n_arcs):
        if decoding.chosen[arc]:
            has_top |= not join(parts, leaders, arc)
    while True:
        measure_gains(parts, decoding.chosen, gains)
        best, best_arc = -INFINITY, OFF
        for arc in range(parts.n_arcs):
            if would_join(decoding, leaders, arc) if parts.arcs[arc].predicate else not has_top:
                label = decoding.best_label(arc)
                if label != OFF and gains[arc] + parts.scores[label] > best:
                    best, best_arc, best_label = gains[arc] + parts.scores[label], arc, label
        if best_arc == OFF:
            break
        decoding.choose(best_arc, best_label)
        has_top |= not join(parts, leaders, best_arc)
    decoding.choose_senses()
    parts.complete(decoding.chosen)


cdef int leader_of(Parts parts, int* leaders, int node) noexcept:
    cdef int piece = parts.nodes.items[node].piece
    while leaders[piece] != piece:
        leaders[piece] = leaders[leaders[piece]]
        piece = leaders[piece]
    return piece


cdef void keep_best_parent(Decoding decoding, int node) noexcept:
    cdef Parts parts = decoding.parts
    cdef int index, arc, label, best_arc = OFF, best_label = OFF
    for index in range(parts.first_in[node], parts.first_in[node + 1]):
        arc = parts.arcs_in[index]
        if decoding.chosen[arc]:
            label = decoding.drop(arc)
            if best_arc == OFF or (
                parts.scores[arc] + parts.scores[label] > parts.scores[best_arc] + parts.scores[best_label]
            ):
                best_arc, best_label = arc, label
    if best_arc != OFF:
        decoding.choose(best_arc, best_label)


cdef bint would_join(Decoding decoding, int* leaders, int arc) noexcept:
    cdef Parts parts = decoding.parts
    cdef int index, argument = parts.arcs[arc].argument
    if leader_of(parts, leaders, parts.arcs[arc].predicate) == leader_of(parts, leaders, argument):
        return False
    if parts.nodes.is_leaf(argument):
        for index in range(parts.first_in[argument], parts.first_in[argument + 1]):
            if decoding.chosen[parts.arcs_in[index]]:
                return False
    return True


cdef bint join(Parts parts, int* leaders, int arc) noexcept:
    """False for a top."""
    cdef int predicate = parts.arcs[arc].predicate
    if predicate:
        leaders[leader_of(parts, leaders, predicate)] = leader_of(parts, leaders, parts.arcs[arc].argument)
    return predicate != 0


cdef void measure_gains(Parts parts, const uint8_t* chosen, double* gains) noexcept:
    """What each arc that is not chosen would add, its label aside."""
    cdef const float* scores = parts.scores
    cdef const ArcPair* pair
    cdef const Chain* chain
    cdef int index, before, after, member
    for index in range(parts.n_arcs):
        gains[index] = scores[index]
    for index in range(parts.n_pairs):
        pair = &parts.pairs[index]
        gains[pair.first] += chosen[pair.second] * scores[parts.first_pair + index]
        gains[pair.second] += chosen[pair.first] * scores[parts.first_pair + index]
    for index in range(parts.n_chains):
        chain, before = &parts.chains[index], -1
        for after in range(chain.size + 1):
            if after == chain.size or chosen[chain.arcs[after]]:
                for member in range(before + 1, after):
                    gains[chain.arcs[member]] += (
                        scores[step_of(chain, before, member)] + scores[step_of(chain, member, after)]
                        - scores[step_of(chain, before, after)]
                    )
                before = after
