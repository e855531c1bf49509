from libc.stdint cimport uint8_t

from amrbatch.learn.arena cimport Arena
from amrbatch.sdp.nodes cimport Nodes

cdef enum Kind:  # in the order of structures.SECOND_ORDER
    SIBLINGS, CO_PARENTS, GRANDPARENTS, CONSECUTIVE_SIBLINGS, CONSECUTIVE_CO_PARENTS

cdef enum:
    OFF = -1


cdef struct Arc:  # its own part has its number
    int predicate, argument
    int first_label, end_label  # parts


cdef struct ArcPair:
    Kind kind
    int first, second


cdef struct Chain:  # the arcs on one side of a node, from the nearest
    Kind kind
    int size
    int* arcs
    int first_step  # a part; see `step_of`


cdef inline int step_of(const Chain* chain, int before, int after) noexcept:
    """The part for two consecutive members. START is -1, and END is the chain's size."""
    return chain.first_step + (before + 1) * (chain.size + 1) + after


cdef class Parts:
    cdef Arena arena
    cdef Nodes nodes
    cdef readonly int count
    cdef int n_arcs, n_pairs, n_chains, first_pair
    cdef Arc* arcs
    cdef int* first_out  # for each node, and one more
    cdef int* first_in
    cdef int* arcs_in
    cdef int* first_sense
    cdef uint8_t* labels  # by part
    cdef ArcPair* pairs
    cdef Chain* chains
    cdef float* scores

    cdef int list_arcs(self, arcs) except -1
    cdef int list_pairs(self, int kinds) except -1
    cdef void add_pair(self, Kind kind, int first, int second) noexcept
    cdef int add_chain(self, Kind kind, int node, int side) except -1
    cdef int best_sense(self, int node) noexcept
    cdef void complete(self, uint8_t* chosen) noexcept
    cdef uint8_t* indicate(self, structure) except NULL
    cdef object structure_of(self, const uint8_t* chosen)
    cdef double score_of(self, const uint8_t* chosen) noexcept
