from libc.stdint cimport int64_t, uint64_t

from amrbatch.learn.episode cimport Choices, Episode
from amrbatch.learn.policy cimport Policy


cdef class Recurring(Episode):
    cdef int fingerprints(self, const void* state, Choices choices, uint64_t* prints) except -1


cdef struct Known:
    uint64_t fingerprint
    float score


cdef class Recall:
    cdef Policy policy
    cdef Recurring episode
    cdef Known* known
    cdef uint64_t mask

    cdef int64_t act(self, const void* state, uint64_t* stream) except -1
