from libc.stdint cimport uint8_t

from amrbatch.learn.arena cimport Arena


cdef struct Variable:
    double score
    double mean  # p, on which the factors are to agree
    double total
    int degree
    bint has_moved


cdef class FactorGraph:
    cdef Arena arena
    cdef list factors
    cdef Variable* variables
    cdef int n_variables, n_links, iterations
    cdef bint is_integral
    # These have an entry for each link between a factor and a variable, factor by factor.
    cdef int* linked
    cdef double* marginals
    cdef double* multipliers
    cdef double* scratch
    cdef uint8_t* chosen

    cdef int add_variable(self, double score) noexcept
    cdef int solve(self, int most_iterations) except -1
    cdef int link(self) except -1
    cdef void project_all(self, double eta) noexcept
    cdef (double, double) gather(self, double eta) noexcept
    cdef double bound(self) noexcept
