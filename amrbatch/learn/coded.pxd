from libc.stdint cimport int8_t

from amrbatch.learn.weights cimport Table


cdef class CodedWeights(Table):
    cdef readonly object codes
    cdef readonly float step
    cdef const int8_t* cells
