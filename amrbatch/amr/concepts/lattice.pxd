from libc.stdint cimport uint32_t

from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.context cimport Context
from amrbatch.sdp.features cimport Extractor, Features
from amrbatch.sdp.nodes cimport OWN_SIZE


cdef struct Candidate:
    int start, end, head
    uint32_t traits[OWN_SIZE]
    float score


cdef class Lattice:
    cdef Context context
    cdef Extractor extractor
    cdef Features features
    cdef readonly int count
    cdef int length  # in words
    cdef Candidate* candidates
    cdef int* firsts  # for each word, and one more

    cdef int extract(self, int candidate) except -1
    cpdef int score(self, Table weights) except -1
    cdef int teach(self, int candidate, Online learner, float amount) except -1
    cdef list best_path(self, const float* costs, double weight)
