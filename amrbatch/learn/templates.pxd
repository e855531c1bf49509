from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport Choices

cdef enum:
    MAX_ATOMS = 5  # in one template


cdef struct Template:
    uint32_t name
    int size
    int atoms[MAX_ATOMS]


cdef class Templates:
    cdef readonly tuple names
    cdef int count
    cdef Template* table

    cdef int emit(self, const uint32_t* values, Choices choices, int owner) except -1
