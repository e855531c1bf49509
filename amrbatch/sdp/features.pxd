from libc.stdint cimport uint8_t, uint32_t

from amrbatch.learn.episode cimport Choices
from amrbatch.learn.online cimport Online
from amrbatch.learn.templates cimport Templates
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.context cimport PAIR_SIZE, WORD_SIZE
from amrbatch.sdp.nodes cimport OWN_SIZE, Nodes

cdef enum:
    NODE_SIZE = WORD_SIZE + OWN_SIZE
    N_ATOMS = 3 * NODE_SIZE + PAIR_SIZE + 4


cdef class Features:
    cdef readonly tuple names
    cdef Templates plain, of_dependent, of_between


cdef class Extractor:
    cdef Nodes nodes
    cdef Choices found
    cdef uint32_t values[N_ATOMS]

    cdef void describe(self, int node, int start) noexcept
    cdef int of_predicate(self, Features features, int node, uint32_t sense) except -1
    cdef int of_word(self, Features features, int word, const uint32_t* traits) except -1
    cdef int of_arc(self, Features features, int predicate, int argument) except -1
    cdef int of_triple(self, Features features, const int* nodes, uint32_t order,
                       const uint32_t* paths) except -1
    cdef int emit(self, Features features, int word) except -1
    cdef uint32_t path(self) noexcept


cdef float score_labels(Choices found, Table weights, const uint8_t* labels, int count,
                        float* scores) noexcept
cdef int learn_found(Choices found, Online learner, int slot, float amount) except -1


cdef inline int slot_of_label(int label) noexcept:
    """Slot 0 of a feature's row is for the arc itself."""
    return label + 1
