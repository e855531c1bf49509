"""A linear classifier in one hashed table.

The weight of a shared feature for an action is at `(feature mod 2^bits) + slot`, so the weights of one
feature's actions lie side by side. The weight of an action's own feature is at `feature mod 2^bits`.
"""

from libc.stdint cimport uint32_t
from libc.stdlib cimport abs
from libc.string cimport memset

from amrbatch.learn.episode cimport MAX_ACTIONS, SLOTS, Choices, slot_of

cdef enum:
    HALF_LINE = 8  # weights in half a cache line

MIN_BITS = 8
MAX_BITS = 30


def table_size(bits):
    """The number of weights in a table, with room for the last feature's row."""
    if not MIN_BITS <= bits <= MAX_BITS:
        raise ValueError(f"a weight table has {MIN_BITS} to {MAX_BITS} bits, not {bits}")
    return (1 << bits) + SLOTS


cdef inline void prefetch_rows(const float* table, uint32_t mask, const Instance* instance, const int* slots,
                               int n_slots) noexcept nogil:
    """Waiting for memory is most of the time that scoring takes, so ask for every cache line at once."""
    cdef int feature, index, asked = -SLOTS
    for index in range(n_slots):
        if abs(slots[index] - asked) >= HALF_LINE:
            asked = slots[index]
            for feature in range(instance.n_shared):
                prefetch(table + (instance.features[feature] & mask) + asked)


cdef void score_instance(const float* table, uint32_t mask, const Instance* instance,
                         float* scores) noexcept nogil:
    """Each score is summed in the order of its features, so vector instructions cannot change it."""
    cdef int slots[MAX_ACTIONS]
    cdef float sums[MAX_ACTIONS]
    cdef int index, feature, n_slots = 0
    cdef int end = instance.n_shared
    cdef bint consecutive = True

    for index in range(instance.n_actions):
        end += instance.own_counts[index]
        if n_slots == 0 or slot_of(instance.actions[index]) != slots[n_slots - 1]:
            slots[n_slots] = slot_of(instance.actions[index])
            consecutive &= slots[n_slots] == slots[0] + n_slots
            n_slots += 1
    prefetch_rows(table, mask, instance, slots, n_slots)
    for feature in range(instance.n_shared, end):
        prefetch(table + (instance.features[feature] & mask))

    cdef const float* row
    memset(sums, 0, n_slots * sizeof(float))
    for feature in range(instance.n_shared):
        row = table + (instance.features[feature] & mask)
        if consecutive:
            row += slots[0]
            for index in range(n_slots):
                sums[index] += row[index]
        else:
            for index in range(n_slots):
                sums[index] += row[slots[index]]

    cdef int current = 0
    cdef float score
    end = instance.n_shared
    for index in range(instance.n_actions):
        if slot_of(instance.actions[index]) != slots[current]:
            current += 1
        score = sums[current]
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
