from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport Choices

cdef enum:
    MAX_ATOMS = 5  # in one template


cdef class Templates:
    cdef readonly tuple names
    cdef int count
    cdef list atoms  # the indices of each template's values
    cdef void* batches

    cdef int emit(self, const uint32_t* values, Choices choices, int owner) except -1
