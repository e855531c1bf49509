from libc.stdint cimport int8_t

from amrbatch.learn.episode cimport Choices


cdef class CodedWeights:
    cdef readonly object codes
    cdef readonly float step
    cdef readonly int bits
    cdef const int8_t* cells

    cdef void score(self, Choices choices, float* scores) noexcept
