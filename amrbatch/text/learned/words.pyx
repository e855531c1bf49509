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


cdef class Word:
    """A row as far as it is the same in any sentence."""

    cdef uint32_t row[N_COLUMNS]
    cdef bint starts_upper, starts_lower

    def __cinit__(self, str form not None):
        cdef str word = plain(form), lower = word.lower()
        cdef int column, size
        for column in range(N_COLUMNS):
            self.row[column] = NOTHING
        self.row[<int>WORD] = hash_text(lower)
        self.row[<int>SHAPE] = shape_of(word)
        self.row[<int>INITIAL] = shape_of(word[:1])
        for size in range(1, PREFIX4 - PREFIX1 + 2):
            self.row[PREFIX1 + size - 1] = hash_text(lower[:size])
        for size in range(1, SUFFIX5 - SUFFIX1 + 2):
            self.row[SUFFIX1 + size - 1] = hash_text(lower[max(len(lower) - size, 0):])
        if form:
            self.starts_upper, self.starts_lower = form[0].isupper(), form[0].islower()

    def fill(self, str column, str value not None):
        self.row[<int>COLUMNS[column]] = hash_text(value)


cdef class Words:
    """Each of `words` is a `Word`, or the form of one. No form is empty."""

    def __cinit__(self, words not None):
        cdef list rows = [Word(item) if isinstance(item, str) else item for item in words]
        allocate(self, len(rows))
        cdef int index, capitals = 0, others = 0
        cdef Word word
        for index in range(self.count):
            word = <Word?>rows[index]
            memcpy(row_of(self, index), word.row, sizeof(word.row))
            capitals += word.starts_upper
            others += word.starts_lower
        # How far capitals mean anything here: 0 if there are none, 1 in prose, 2 if most words have one.
        cdef uint32_t casing = number((capitals > 0) + (capitals > 2 * others))
        for index in range(self.count):
            row_of(self, index)[CASING] = casing

    def __dealloc__(self):
        PyMem_Free(self.cells)

    def fill(self, str column, values not None):
        """Set a column from one string for each word."""
        if len(values) != self.count:
            raise ValueError(f"{len(values)} values of {column} for {self.count} words")
        cdef int index, place = COLUMNS[column]
        for index in range(self.count):
            row_of(self, index)[place] = hash_text(<str?>values[index])

    def mirrored(self):
        """The same words from last to first."""
        cdef Words mirror = Words([BLANK] * self.count)
        cdef int index
        for index in range(self.count):
            memcpy(row_of(mirror, index), row_of(self, self.count - 1 - index), N_COLUMNS * sizeof(uint32_t))
        return mirror


cdef Word BLANK = Word("")


cdef int allocate(Words words, int count) except -1:
    cdef Py_ssize_t cell, size = (<Py_ssize_t>count + 2 * MARGIN) * N_COLUMNS
    words.cells = <uint32_t*>PyMem_Malloc(size * sizeof(uint32_t))
    if words.cells == NULL:
        raise MemoryError
    words.count = count
    for cell in range(size):
        words.cells[cell] = NOTHING
    return 0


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
