from libc.stdint cimport int64_t, uint32_t

from amrbatch.amr.transition.candidates cimport Candidates, Span, Use
from amrbatch.amr.transition.tree cimport Tree
from amrbatch.amr.transition.words cimport Words
from amrbatch.learn.episode cimport Action, Choices

cdef enum:
    NO_ACTION = -1


cdef class System:
    cdef Words words
    cdef Candidates candidates

    cdef int list_legal(self, const Tree* tree, Choices choices) except -1
    cdef void apply(self, Tree* tree, Action action) noexcept
    cdef uint32_t concept_of(self, const Tree* tree, int index, int label) noexcept

    cdef int64_t labelling(self, const Tree* tree, uint32_t concept) noexcept
    cdef int64_t inserting(self, const Tree* tree, Use use, uint32_t concept) noexcept
    cdef bint allows_role(self, const Tree* tree, int beta, int role) noexcept
    cdef int default_role(self, const Tree* tree, int index) noexcept

    cdef Span own(self, const Tree* tree, int index, Use use) noexcept
    cdef Span common(self, const Tree* tree, int index, Use use) noexcept
    cdef void offer_roles(self, const Tree* tree, int beta, Choices choices) noexcept
    cdef void offer_concepts(self, const Tree* tree, Choices choices) noexcept
    cdef void offer_inserts(self, const Tree* tree, Use use, Choices choices) noexcept
    cdef int64_t legal_insert(self, const Tree* tree, Use use, int label) noexcept
