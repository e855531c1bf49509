from libc.stdint cimport int64_t, uint64_t

from amrbatch.learn.episode cimport MAX_ACTIONS, Choices, Episode


cdef class Policy:
    cdef list parts
    cdef double[::1] bounds  # the running total of the parts' shares
    cdef Choices choices
    cdef float scores[MAX_ACTIONS]

    cdef int64_t act(self, Episode episode, const void* state, uint64_t* stream) except -1
    cdef int score(self, Choices choices, float* scores, uint64_t* stream) except -1
