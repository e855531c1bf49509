from libc.stdint cimport uint8_t

from amrbatch.learn.arena cimport Arena


cdef class Factor:
    cdef Arena arena
    cdef readonly int size
    cdef int* variables

    cdef int allot(self, Arena arena, int size) except -1
    cdef double maximise(self, const double* scores, uint8_t* best) noexcept
    cdef void project(self, const double* target, double eta, double* marginals) noexcept


cdef class Pair(Factor):
    cdef double score


cdef class AtMostOne(Factor):
    pass


cdef class ActiveSet(Factor):
    cdef int count, room
    cdef uint8_t* members  # a row of `size` for each configuration
    cdef double* own_scores
    cdef double* shares
    cdef double* wanted
    cdef double* unit
    cdef double* gram
    cdef double* scores

    cdef void solve_equalities(self, const double* target, double eta) noexcept
    cdef bint move_towards_wanted(self) noexcept
    cdef void remove(self, int member) noexcept
    cdef void mix(self, double* marginals) noexcept


cdef class Automaton(ActiveSet):
    cdef double* steps
    cdef double* totals
    cdef int* previous

    cdef int allot_steps(self, Arena arena, int size) except -1


cdef class Frame(ActiveSet):
    cdef int n_arcs
    cdef double predicate
    cdef double* free_scores
    cdef int* label_ends

    cdef int allot_arcs(self, Arena arena, int n_arcs, int n_labels) except -1


cdef Pair new_pair(Arena arena, int first, int second, double score)
