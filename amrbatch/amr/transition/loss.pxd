from libc.stdint cimport uint32_t

from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport Tree


cdef struct Bucket:
    uint32_t entry
    int gold  # how often the gold graph has it
    int left  # how many of those are still unmatched, while a tree is being compared


cdef class NaiveSmatch:
    cdef System system
    cdef Bucket* buckets
    cdef uint32_t mask
    cdef int n_gold
    cdef bint is_gold  # whether `count` is being given the gold graph
    cdef int mistakes

    cdef int count_mistakes(self, const Tree* tree) noexcept
    cdef uint32_t concept_at(self, const Tree* tree, int index) noexcept
    cdef void count_edge(self, uint32_t source, uint32_t relation, uint32_t target, bint is_inverse) noexcept
    cdef void count(self, uint32_t entry) noexcept
