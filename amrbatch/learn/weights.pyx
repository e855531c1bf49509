"""A linear classifier in one hashed table.

The weight of a shared feature for an action is at `(feature mod 2^bits) + slot`, so the weights of one
feature's actions lie side by side. The weight of an action's own feature is at `feature mod 2^bits`.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from amrbatch.learn.episode cimport MAX_ACTIONS, SLOTS, Choices, slot_of


cdef extern from *:
    """
    typedef float Quad __attribute__((vector_size(16), aligned(4), may_alias));
    """
    # The weights of four slots in a row, which one instruction adds on any processor.
    ctypedef float Quad


cdef enum:
    QUAD = 4
    AT_ONCE = 8  # quads that fit into the registers
    LINE = 16  # weights in a cache line

MIN_BITS = 8
MAX_BITS = 30


def table_size(bits):
    """The number of weights in a table, with room for the last feature's row."""
    if not MIN_BITS <= bits <= MAX_BITS:
        raise ValueError(f"a weight table has {MIN_BITS} to {MAX_BITS} bits, not {bits}")
    return (1 << bits) + SLOTS


cdef inline void prefetch_rows(const float* table, uint32_t mask, const Instance* instance, int first,
                               int last) noexcept nogil:
    """Waiting for memory is most of the time that scoring takes, so ask for every cache line at once."""
    cdef int feature, slot
    cdef const float* row
    for feature in range(instance.n_shared):
        row = table + (instance.features[feature] & mask)
        slot = first
        while slot < last:
            prefetch(row + slot)
            slot += LINE
        prefetch(row + last)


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
    cdef int starts[MAX_ACTIONS]  # of quads that cover the slots of all actions
    cdef int places[MAX_ACTIONS]  # of each action among the sums
    cdef float sums[QUAD * MAX_ACTIONS]
    cdef int index, feature, slot, n_quads = 0, start = -QUAD
    cdef int end = instance.n_shared

    for index in range(instance.n_actions):
        end += instance.own_counts[index]
        slot = slot_of(instance.actions[index])
        if not start <= slot < start + QUAD:
            start = starts[n_quads] = min(slot, SLOTS - QUAD)
            n_quads += 1
        places[index] = QUAD * (n_quads - 1) + slot - start

    start = 0
    for index in range(1, n_quads + 1):
        if index == n_quads or not 0 < starts[index] - starts[index - 1] <= LINE:
            prefetch_rows(table, mask, instance, starts[start], starts[index - 1] + QUAD - 1)
            start = index
    for feature in range(instance.n_shared, end):
        prefetch(table + (instance.features[feature] & mask))
    sum_rows(table, mask, instance, starts, n_quads, sums)

    cdef float score
    end = instance.n_shared
    for index in range(instance.n_actions):
        score = sums[places[index]]
        for feature in range(end, end + instance.own_counts[index]):
            score += table[instance.features[feature] & mask]
        end += instance.own_counts[index]
        scores[index] = score


cdef class Weights:
    """A read-only view of a float32 array of `table_size(bits)` weights, which may be a mapped file."""

    def __cinit__(self, table):
        cdef const float[::1] view = table
        self.bits = max(len(table) - SLOTS, 1).bit_length() - 1
        if table_size(self.bits) != len(table):
            raise ValueError(f"{len(table)} is not the size of a weight table")
        self.table = table
        self.values = &view[0]

    def __reduce__(self):
        return Weights, (self.table,)

    cdef void score(self, Choices choices, float* scores) noexcept:
        cdef Instance instance
        instance.n_actions = choices.n_actions
        instance.n_shared = choices.n_shared
        instance.actions = &choices.actions[0]
        instance.own_counts = &choices.own_counts[0]
        instance.features = &choices.features[0]
        score_instance(self.values, (<uint32_t>1 << self.bits) - 1, &instance, scores)
