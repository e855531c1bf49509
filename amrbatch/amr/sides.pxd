from libc.stdint cimport uint64_t

from amrbatch.learn.arena cimport Arena

cdef enum:
    NOBODY = -1  # tables have zeros at this index, which saves a branch that cannot be predicted
    WORD = 64  # bits


cdef struct Triple:
    int label
    int source
    int target  # the source again in a triple about one node


cdef struct Link:  # a relation, seen from one of its ends
    int kind  # its label and direction: `kind ^ 1` is the same relation seen from the other end
    int other


cdef struct Side:
    int node_count
    int triple_count
    Triple* triples  # in order of label
    int* first_triple  # for each label, and one past the last
    Link* links  # in order of node
    int* first_link  # for each node, and one past the last
    int* partner  # for each node, its node on the other side or NOBODY
    # For each node, sets of numbers modulo WORD, which rule most things out without a look at its links.
    uint64_t* neighbours
    uint64_t* kinds


cdef int index_sides(Side* system, Side* gold, Arena arena, list ours, list theirs) except -1


cdef inline uint64_t bit(unsigned int number) noexcept nogil:
    return <uint64_t>1 << number % WORD


cdef inline int may_hold(uint64_t bits, unsigned int number) noexcept nogil:
    return bits >> number % WORD & 1


cdef inline int label_frequency(const Side* side, int label) noexcept nogil:
    return side.first_triple[label + 1] - side.first_triple[label]


cdef inline int degree(const Side* side, int node) noexcept nogil:
    return side.first_link[node + 1] - side.first_link[node]


cdef inline bint has_link(const Side* side, int node, int kind, int other) noexcept nogil:
    cdef Link link
    if not may_hold(side.neighbours[node], other):
        return False
    if degree(side, other) < degree(side, node):
        node, kind, other = other, kind ^ 1, node
    for link in side.links[side.first_link[node]:side.first_link[node + 1]]:
        if link.other == other and link.kind == kind:
            return True
    return False
