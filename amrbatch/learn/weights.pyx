"""A linear classifier in one hashed table.

The weight of a shared feature for an action is at `(feature mod 2^bits) + slot`, so the weights of one
feature's actions lie side by side. The weight of an action's own feature is at `feature mod 2^bits`.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from amrbatch.learn.episode cimport MAX_ACTIONS, SLOTS, Choices
from amrbatch.learn.rows cimport Spans, cover, instance_of, prefetch_spans


cdef extern from *:
    """
    typedef float Quad __attribute__((vector_size(16), aligned(4), may_alias));
    """
    # The weights of four slots in a row, which one instruction adds on any processor.
    ctypedef float Quad


cdef enum:
    QUAD = 4
    AT_ONCE = 8  # quads that fit into the registers

MIN_BITS = 8
MAX_BITS = 30


def table_size(bits):
    """The number of weights in a table, with room for the last feature's row."""
    if not MIN_BITS <= bits <= MAX_BITS:
        raise ValueError(f"a weight table has {MIN_BITS} to {MAX_BITS} bits, not {bits}")
    return (1 << bits) + SLOTS


def bits_of(size):
    """The inverse of `table_size`."""
    bits = max(size - SLOTS, 1).bit_length() - 1
    if table_size(bits) != size:
        raise ValueError(f"{size} is not the size of a weight table")
    return bits


cdef inline void sum_quads(const float* table, uint32_t mask, const Instance* instance, const int* starts,
                           int count, float* sums) noexcept nogil:
    """Where `count` is a constant, the compiler keeps the totals in registers."""
    cdef Quad totals[AT_ONCE]
    cdef const float* columns[AT_ONCE]
    cdef int quad, feature
    cdef size_t row
    memset(totals, 0, sizeof(totals))
    for quad in range(count):
        columns[quad] = table + starts[quad]
    for feature in range(instance.n_shared):
        row = instance.features[feature] & mask
        for quad in range(count):
            totals[quad] += (<const Quad*>(columns[quad] + row))[0]
    for quad in range(count):
        (<Quad*>sums)[quad] = totals[quad]


cdef inline void sum_rows(const float* table, uint32_t mask, const Instance* instance, const int* starts,
                          int count, float* sums) noexcept nogil:
    """Sum the shared features' weights for the QUAD slots from each start."""
    cdef int done = 0
    while count - done >= AT_ONCE:
        sum_quads(table, mask, instance, starts + done, AT_ONCE, sums + QUAD * done)
        done += AT_ONCE
    starts, sums, count = starts + done, sums + QUAD * done, count - done
    if count == 1:
        sum_quads(table, mask, instance, starts, 1, sums)
    elif count == 2:
        sum_quads(table, mask, instance, starts, 2, sums)
    elif count == 3:
        sum_quads(table, mask, instance, starts, 3, sums)
    elif count == 4:
        sum_quads(table, mask, instance, starts, 4, sums)
    elif count == 5:
        sum_quads(table, mask, instance, starts, 5, sums)
    elif count == 6:
        sum_quads(table, mask, instance, starts, 6, sums)
    elif count == 7:
        sum_quads(table, mask, instance, starts, 7, sums)


cdef void score_instance(const float* table, uint32_t mask, const Instance* instance,
                         float* scores) noexcept nogil:
    """Each score is summed in the order of its features, so vector instructions cannot change it."""
    cdef Spans spans
    cdef float sums[QUAD * MAX_ACTIONS]
    cdef int index, feature, end = instance.n_shared
    cover(instance, QUAD, &spans)
    prefetch_spans(table, mask, instance, QUAD, &spans)
    sum_rows(table, mask, instance, spans.starts, spans.count, sums)

    cdef float score
    for index in range(instance.n_actions):
        score = sums[spans.places[index]]
        for feature in range(end, end + instance.own_counts[index]):
            score += table[instance.features[feature] & mask]
        end += instance.own_counts[index]
        scores[index] = score


cdef class Table:
    """What scores: `Weights`, or the `CodedWeights` of a shipped model."""

    def __cinit__(self):
        if type(self) is Table:
            raise TypeError("a table is either Weights or CodedWeights")

    cdef void score(self, Choices choices, float* scores) noexcept:
        """Each action's."""

    cdef float total(self, Choices choices) noexcept:
        """The sum of all the features' weights in slot 0, in their order."""


cdef class Weights(Table):
    """A read-only view of a float32 array of `table_size(bits)` weights, which may be a mapped file."""

    def __cinit__(self, table):
        cdef const float[::1] view = table
        self.bits = bits_of(len(table))
        self.table = table
        self.values = &view[0]

    def __reduce__(self):
        return Weights, (self.table,)

    cdef void score(self, Choices choices, float* scores) noexcept:
        cdef Instance instance = instance_of(choices)
        score_instance(self.values, (<uint32_t>1 << self.bits) - 1, &instance, scores)

    cdef float total(self, Choices choices) noexcept:
        cdef uint32_t mask = (<uint32_t>1 << self.bits) - 1
        cdef float total = 0
        cdef int index
        for index in range(choices.n_features):
            total += self.values[choices.features[index] & mask]
        return total
