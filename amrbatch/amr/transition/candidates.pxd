from libc.stdint cimport int32_t, uint8_t, uint32_t

cdef enum Use:  # as in lexicon.py
    CONCEPT
    ABOVE
    BELOW
    HEAD_ROLE
    TAIL_ROLE
    N_USES


cdef struct Span:
    const int32_t* items
    int size


cdef class Candidates:
    cdef readonly object lexicon
    cdef dict entry_index
    cdef dict role_index
    cdef int unseen
    cdef int32_t[::1] offsets
    cdef int32_t[::1] items
    cdef int32_t[::1] inserted_entries  # for each label, the entry of a node that was inserted with it
    cdef uint32_t[::1] concepts  # the hash of each label
    cdef uint32_t[::1] role_names  # the hash of each role
    cdef uint32_t[::1] relations  # the hash of each role's plain direction
    cdef uint8_t[::1] is_inverse

    cdef int entry(self, str key) except -1
    cdef Span listed(self, int entry, Use use) noexcept
