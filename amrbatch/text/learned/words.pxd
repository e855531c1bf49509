from libc.stdint cimport uint32_t

cdef enum:  # the columns
    WORD
    SHAPE
    INITIAL
    PREFIX1
    PREFIX2
    PREFIX3
    PREFIX4
    SUFFIX1
    SUFFIX2
    SUFFIX3
    SUFFIX4
    SUFFIX5
    CASING
    LIKELY
    TAGS
    UPOS
    XPOS
    LEMMA
    GAP
    LISTED
    HABIT
    N_COLUMNS

cdef enum:
    MARGIN = 3  # rows that can be read beyond each end
    NOTHING = 1  # the value of whatever is not there


cdef class Words:
    cdef readonly int count
    cdef uint32_t* cells


cdef inline uint32_t* row_of(Words words, int index) noexcept:
    return words.cells + <Py_ssize_t>(index + MARGIN) * N_COLUMNS


cdef inline int bucket(int count) noexcept nogil:
    """Small counts as they are, and larger ones ever more coarsely."""
    if count <= 5:
        return count
    return 6 + (count > 7) + (count > 10) + (count > 15) + (count > 25)
