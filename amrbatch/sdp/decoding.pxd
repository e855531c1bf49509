from libc.stdint cimport uint8_t, uint64_t

from amrbatch.sdp.ad3 cimport FactorGraph
from amrbatch.sdp.nodes cimport LABEL_WORDS
from amrbatch.sdp.parts cimport Chain, Parts


cdef class Decoding:
    cdef Parts parts
    cdef FactorGraph graph
    cdef uint64_t unique[LABEL_WORDS]
    cdef uint8_t* is_open
    cdef double* gains
    cdef int* variable_of  # for each arc and labelled arc, or OFF
    cdef double constant
    cdef uint8_t* chosen
    cdef uint64_t* taken  # for each node, the unique labels of its chosen arcs

    cdef int add_frame(self, int node) except -1
    cdef double best_free(self, int arc, const int* contenders) noexcept
    cdef bint contends(self, int arc, int part, double free) noexcept
    cdef int add_uniqueness(self, int node, const int* contenders) except -1
    cdef int add_automaton(self, const Chain* chain) except -1
    cdef int round(self) except -1
    cdef int best_label(self, int arc) noexcept
    cdef void choose(self, int arc, int label) noexcept
    cdef uint64_t* taken_by(self, int arc) noexcept
    cdef int drop(self, int arc) noexcept
    cdef void choose_senses(self) noexcept
