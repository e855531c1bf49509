from libc.stdint cimport uint64_t

from amrbatch.amr.transition.tree cimport Tree
from amrbatch.learn.episode cimport Choices


cdef void fingerprint_actions(const Tree* tree, Choices choices, bint is_wide, uint64_t* prints) noexcept
