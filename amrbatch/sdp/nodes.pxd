from libc.stdint cimport uint8_t, uint32_t, uint64_t

from amrbatch.sdp.context cimport Context

cdef enum:
    MOST_LABELS = 256
    LABEL_WORDS = 4  # of 64 bits
    TOP = 0  # the label of arcs from the root
    OWN_SIZE = 10


cdef struct Node:
    int word
    int piece
    uint32_t traits[OWN_SIZE]
    uint64_t outgoing[LABEL_WORDS]
    uint64_t incoming[LABEL_WORDS]
    int n_senses
    uint32_t* senses


cdef class Nodes:
    cdef Context context
    cdef readonly int count  # with the root, which is node 0
    cdef Node* items

    cdef bint is_leaf(self, int node) noexcept
    cdef bint may_link(self, int predicate, int argument) noexcept
    cdef int labels_of(self, int predicate, int argument, uint8_t* labels) noexcept


cdef void read_labels(uint64_t* into, bytes labels) noexcept
