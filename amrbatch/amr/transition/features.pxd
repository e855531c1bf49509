from libc.stdint cimport uint32_t

from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport Tree
from amrbatch.learn.episode cimport Choices
from amrbatch.learn.templates cimport Templates


cdef class Features:
    cdef readonly tuple names
    cdef Templates of_state, of_child, of_deleted, of_merged, of_kappa, of_label, of_role
    cdef bint sees_wide  # whether a template reads the progress of a node besides s0, b0 and k

    cdef int extract(self, System system, const Tree* tree, Choices choices) except -1
    cdef int extract_own(self, System system, const Tree* tree, uint32_t* values, Choices choices) except -1
