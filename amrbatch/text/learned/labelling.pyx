"""Giving each word a label, from left to right: the episode of the tagger, the names and the splitter.

The atoms are

    w.C, l1.C to l3.C, r1.C to r3.C    column C of the word, and of those to its left and right
    first.C                            of the first word since the last label that was not 0
    run                                how many words back that is
    label1, label2, label3             the last labels
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy

from amrbatch.learn.episode cimport SHARED, Action, Choices, Episode, offer
from amrbatch.learn.hashing cimport number
from amrbatch.learn.templates cimport Templates
from amrbatch.text.learned.words cimport MARGIN, N_COLUMNS, NOTHING, Words, bucket, row_of

from amrbatch.text.learned.words import COLUMNS

MAX_LABELS = 256  # a label is one byte

cdef enum:
    HISTORY = 3
    FIRST = (2 * MARGIN + 1) * N_COLUMNS
    RUN = FIRST + N_COLUMNS
    LABELS = RUN + 1
    N_ATOMS = LABELS + HISTORY

ATOMS = {
    f"{place}.{name}": row * N_COLUMNS + column
    for row, place in enumerate(["l3", "l2", "l1", "w", "r1", "r2", "r3", "first"])
    for name, column in COLUMNS.items()
} | {"run": RUN, "label1": LABELS, "label2": LABELS + 1, "label3": LABELS + 2}


cdef struct Cursor:  # a label for each word follows it in the state
    int word
    int first


cdef inline uint8_t* labels_of(const void* state) noexcept:
    return <uint8_t*>state + sizeof(Cursor)


cdef class Labelling(Episode):
    """`options` has the legal labels of each word, and `gold` the right one. The result is like `gold`.

    `templates` must have been compiled against ATOMS.
    """

    cdef Words words
    cdef Templates templates
    cdef bytes options, gold
    cdef Py_ssize_t* starts  # of each word's options

    def __cinit__(self, Words words not None, Templates templates not None, list options, bytes gold=None):
        if len(options) != words.count or not all(options):
            raise ValueError("each word needs at least one label to choose from")
        if gold is not None and (len(gold) != words.count or not all(map(bytes.count, options, gold))):
            raise ValueError("each word needs a gold label that is among its options")
        self.words, self.templates, self.gold = words, templates, gold
        self.options = b"".join(options)
        self.state_size = sizeof(Cursor) + words.count
        self.starts = <Py_ssize_t*>PyMem_Calloc(words.count + 1, sizeof(Py_ssize_t))
        if self.starts == NULL:
            raise MemoryError
        cdef int index
        for index in range(words.count):
            self.starts[index + 1] = self.starts[index] + len(<bytes?>options[index])

    def __dealloc__(self):
        PyMem_Free(self.starts)

    cdef int start(self, void* state) except -1:
        return 0

    cdef bint is_final(self, const void* state) except -1:
        return (<const Cursor*>state).word == self.words.count

    cdef int legal(self, const void* state, Choices choices) except -1:
        cdef const uint8_t* options = self.options
        cdef int word = (<const Cursor*>state).word
        cdef Py_ssize_t index
        for index in range(self.starts[word], self.starts[word + 1]):
            offer(choices, options[index])
        return 0

    cdef int features(self, const void* state, Choices choices) except -1:
        cdef const Cursor* cursor = <const Cursor*>state
        cdef uint32_t values[N_ATOMS]
        cdef int back, word
        memcpy(values, row_of(self.words, cursor.word - MARGIN), FIRST * sizeof(uint32_t))
        memcpy(&values[FIRST], row_of(self.words, cursor.first), N_COLUMNS * sizeof(uint32_t))
        values[RUN] = number(bucket(cursor.word - cursor.first))
        for back in range(HISTORY):
            word = cursor.word - 1 - back
            values[LABELS + back] = number(labels_of(state)[word]) if word >= 0 else NOTHING
        return self.templates.emit(values, choices, SHARED)

    cdef int apply(self, void* state, Action action) except -1:
        cdef Cursor* cursor = <Cursor*>state
        labels_of(state)[cursor.word] = action
        cursor.word += 1
        if action != 0:
            cursor.first = cursor.word
        return 0

    cdef int64_t expert(self, const void* state) except -1:
        return self.gold_labels()[(<const Cursor*>state).word]

    cdef double loss(self, const void* state) except? -1:
        cdef const uint8_t* gold = self.gold_labels()
        cdef int word, wrong = 0
        for word in range((<const Cursor*>state).word):
            wrong += labels_of(state)[word] != gold[word]
        return wrong

    cdef const uint8_t* gold_labels(self) except NULL:
        if self.gold is None:
            raise ValueError("this episode has no gold labels")
        return self.gold

    cdef object result(self, const void* state):
        return labels_of(state)[:(<const Cursor*>state).word]
