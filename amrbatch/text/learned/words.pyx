"""The words of a sentence as a table of hashes: a row for each word, and a column for each fact."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from amrbatch.learn.hashing cimport combine, hash_text, number

# Those up to `casing` follow from the spelling. The others are filled in as they become known.
COLUMNS = {
    "word": WORD, "shape": SHAPE, "initial": INITIAL,
    "prefix1": PREFIX1, "prefix2": PREFIX2, "prefix3": PREFIX3, "prefix4": PREFIX4,
    "suffix1": SUFFIX1, "suffix2": SUFFIX2, "suffix3": SUFFIX3, "suffix4": SUFFIX4, "suffix5": SUFFIX5,
    "casing": CASING, "likely": LIKELY, "tags": TAGS, "upos": UPOS, "xpos": XPOS, "lemma": LEMMA, "gap": GAP,
    "listed": LISTED, "habit": HABIT,
}

cdef dict PLAIN_MARKS = str.maketrans(
    {"’": "'", "‘": "'", "´": "'", "“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "…": "...", "—": "--",
     "–": "-", "‐": "-", "‑": "-"}
)


cpdef str plain(str word):
    """The word with its typographic marks as a typewriter has them."""
    return word if word.isascii() else word.translate(PLAIN_MARKS)


cdef class Words:
    """`words`, none of them empty."""

    def __cinit__(self, list words not None):
        self.count = len(words)
        cdef Py_ssize_t cell, size = (<Py_ssize_t>self.count + 2 * MARGIN) * N_COLUMNS
        self.cells = <uint32_t*>PyMem_Malloc(size * sizeof(uint32_t))
        if self.cells == NULL:
            raise MemoryError
        for cell in range(size):
            self.cells[cell] = NOTHING
        cdef uint32_t casing = number(casing_of(words))
        cdef int index
        for index in range(self.count):
            self.describe(index, plain(words[index]))
            row_of(self, index)[CASING] = casing

    def __dealloc__(self):
        PyMem_Free(self.cells)

    cdef int describe(self, int index, str word) except -1:
        cdef uint32_t* row = row_of(self, index)
        cdef str lower = word.lower()
        cdef int size
        row[WORD] = hash_text(lower)
        row[SHAPE] = shape_of(word)
        row[INITIAL] = shape_of(word[:1])
        for size in range(1, PREFIX4 - PREFIX1 + 2):
            row[PREFIX1 + size - 1] = hash_text(lower[:size])
        for size in range(1, SUFFIX5 - SUFFIX1 + 2):
            row[SUFFIX1 + size - 1] = hash_text(lower[max(len(lower) - size, 0):])
        return 0

    def fill(self, str column, list values not None):
        """Set a column from one string for each word."""
        if len(values) != self.count:
            raise ValueError(f"{len(values)} values of {column} for {self.count} words")
        cdef int index, place = COLUMNS[column]
        for index in range(self.count):
            row_of(self, index)[place] = hash_text(<str?>values[index])

    def mirrored(self):
        """The same words from last to first."""
        cdef Words mirror = Words([""] * self.count)
        cdef int index
        for index in range(self.count):
            memcpy(row_of(mirror, index), row_of(self, self.count - 1 - index), N_COLUMNS * sizeof(uint32_t))
        return mirror


cdef uint32_t shape_of(str word) noexcept:
    """A hash of the kinds of character, with runs cut to two: `McCoy-7` is `XxXxx-0`."""
    cdef uint32_t shape = NOTHING
    cdef Py_UCS4 character, kind, last = 0
    cdef int run = 0
    for character in word:
        kind = character
        if character.isalpha():
            kind = "X" if character.isupper() else "x"
        elif character.isdigit():
            kind = "0"
        run = run + 1 if kind == last else 1
        last = kind
        if run <= 2:
            shape = combine(shape, <uint32_t>kind)
    return shape


cdef int casing_of(list words) except -1:
    """How far capitals mean anything here: 0 if there are none, 1 in prose, 2 if most words have one."""
    cdef int capitals = 0, others = 0
    cdef str word
    for word in words:
        if word:
            capitals += word[0].isupper()
            others += word[0].islower()
    return (capitals > 0) + (capitals > 2 * others)
