from libc.stdint cimport uint8_t

from amrbatch.learn.episode cimport Action, Choices
from amrbatch.learn.weights cimport Instance, packed_f32, packed_u32


cdef class RecordWriter:
    cdef bytearray heads, actions, costs, own_counts, features, path
    cdef int roll_outs

    cdef int add_instance(self, int step, Choices choices, const float* costs, Action expert) except -1
    cdef int add_step(self, Action action) except -1
    cdef dict finish(self)


cdef struct Cursor:  # walks one record
    int count
    Instance instance
    const packed_f32* costs
    const packed_u32* next_head
    uint8_t* counters


cdef class Batch:
    cdef bytearray cursors  # one at the start of each record
    cdef list views

    cdef const void* address(self, buffer, Py_ssize_t size) except NULL


cdef void advance(Cursor* cursor) noexcept nogil
