from libc.stdint cimport uint16_t, uint32_t

from amrbatch.learn.episode cimport Choices

cdef extern from *:
    """
    #include <stdint.h>
    typedef uint16_t __attribute__((aligned(1))) packed_u16;
    typedef uint32_t __attribute__((aligned(1))) packed_u32;
    typedef float __attribute__((aligned(1))) packed_f32;
    """
    # Records are read in place, wherever the store has put them.
    ctypedef uint16_t packed_u16
    ctypedef uint32_t packed_u32
    ctypedef float packed_f32

    void prefetch "__builtin_prefetch"(const void* address) nogil


cdef struct Instance:
    int n_actions
    int n_shared
    const packed_u32* actions
    const packed_u16* own_counts
    const packed_u32* features  # the shared ones, then those of each action in turn


cdef void score_instance(const float* table, uint32_t mask, const Instance* instance,
                         float* scores) noexcept nogil


cdef inline int best_of(const float* scores, int count) noexcept nogil:
    cdef int index, best = 0
    for index in range(1, count):
        if scores[index] > scores[best]:
            best = index
    return best


cdef class Table:
    cdef readonly int bits

    cdef void score(self, Choices choices, float* scores) noexcept
    cdef float total(self, Choices choices) noexcept


cdef class Weights(Table):
    cdef readonly object table
    cdef const float* values
