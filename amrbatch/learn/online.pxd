from libc.stdint cimport uint32_t

from amrbatch.learn.weights cimport Weights


cdef struct Change:  # what has happened to one weight
    uint32_t place
    float pending  # its part of d
    float lag  # each step, times the number of examples before it
    float squares
    bint is_listed


cdef class Online:
    cdef readonly Weights weights
    cdef Weights start, start_squares
    cdef float[::1] table
    cdef int[::1] change_of  # for each place, its index in `changes`, from 1
    cdef Change* changes
    cdef int* listed  # the changes that d has
    cdef int n_changes, n_listed, room
    cdef str rule
    cdef double c
    cdef public int examples

    cdef int add(self, uint32_t place, float amount) except -1
    cdef int grow(self) except -1
    cpdef int update(self, double loss) except -1
