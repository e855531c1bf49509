"""A quantised classifier that stays at a byte a weight, so that four times as much of it is in the caches.

The weight of a code is `code * |code| * step`. Its scores are exactly those of the decoded `Weights`.
"""

from libc.stdint cimport int8_t, uint8_t, uint32_t
from libc.stdlib cimport abs

from amrbatch.learn.episode cimport MAX_ACTIONS, MAX_FEATURES, Choices
from amrbatch.learn.rows cimport Spans, cover, instance_of, prefetch_spans
from amrbatch.learn.weights cimport Instance, Table

import numpy as np

from amrbatch.learn.weights import Weights, bits_of


cdef extern from "lanes.h" nogil:
    bint has_lanes()

cdef extern from "coded.h" nogil:
    void sum_spans(const int8_t* codes, float step, uint32_t mask, const uint32_t* features, int n_features,
                   const int* starts, int count, float* sums)
    void sum_spans_in_lanes(const int8_t* codes, float step, uint32_t mask, const uint32_t* features,
                            int n_features, const int* starts, int count, float* sums)


cdef enum:
    WIDTH = 8  # of a span: the lanes
    HUGE_PAGE = 1 << 21  # bytes


cdef inline float weight_of(int8_t code, float step) noexcept nogil:
    return <float>(code * abs(<int>code)) * step


cdef class CodedWeights(Table):
    """A read-only view of an int8 array, laid out as the table of `Weights` is. It may be a mapped file."""

    def __cinit__(self, codes, float step):
        cdef const int8_t[::1] view = codes
        self.bits = bits_of(len(codes))
        self.codes, self.step, self.cells = codes, step, &view[0]

    def __reduce__(self):
        return CodedWeights, (self.codes, self.step)

    def decoded(self):
        table = empty_table(len(self.codes), np.float32)
        cdef float[::1] view = table
        cdef float* weights = &view[0]
        cdef const int8_t* cells = self.cells
        cdef float step = self.step
        cdef Py_ssize_t place
        for place in range(len(view)):
            weights[place] = weight_of(cells[place], step)
        return Weights(table)

    cdef void score(self, Choices choices, float* scores) noexcept:
        cdef Instance instance = instance_of(choices)
        cdef uint32_t mask = (<uint32_t>1 << self.bits) - 1
        cdef Spans spans
        cdef float sums[WIDTH * MAX_ACTIONS]
        cdef int index, feature, end = choices.n_shared
        cover(&instance, WIDTH, &spans)
        prefetch_spans(self.cells, mask, &instance, WIDTH, &spans)
        if has_lanes():
            sum_spans_in_lanes(self.cells, self.step, mask, choices.features, choices.n_shared, spans.starts,
                               spans.count, sums)
        else:
            sum_spans(self.cells, self.step, mask, choices.features, choices.n_shared, spans.starts,
                      spans.count, sums)

        cdef float score
        for index in range(instance.n_actions):
            score = sums[spans.places[index]]
            for feature in range(end, end + instance.own_counts[index]):
                score += weight_of(self.cells[instance.features[feature] & mask], self.step)
            end += instance.own_counts[index]
            scores[index] = score

    cdef float total(self, Choices choices) noexcept:
        cdef uint32_t mask = (<uint32_t>1 << self.bits) - 1
        cdef int8_t found[MAX_FEATURES]
        cdef float total = 0
        cdef int index, count = choices.n_features
        for index in range(count):  # apart from the sum, so that many are on their way from memory at once
            found[index] = self.cells[choices.features[index] & mask]
        for index in range(count):
            total += weight_of(found[index], self.step)
        return total


cdef empty_table(Py_ssize_t size, dtype):
    """A large table begins at a huge page, which saves the processor looking up many small ones.

    NumPy asks Linux for huge pages for any array of two or more. What is never touched takes no memory.
    """
    cdef Py_ssize_t n_bytes = size * np.dtype(dtype).itemsize
    if n_bytes < HUGE_PAGE:
        return np.empty(size, dtype)
    memory = np.empty(n_bytes + HUGE_PAGE, np.uint8)
    start = <Py_ssize_t>HUGE_PAGE - memory.ctypes.data % HUGE_PAGE
    return memory[start:start + n_bytes].view(dtype)


def spread_codes(used, codes):
    """The table that has `codes` at the places of the bitmap `used`, and 0 elsewhere.

    ValueError unless there are as many codes as places.
    """
    bitmap = np.frombuffer(used, np.uint8)
    table = empty_table(8 * len(bitmap), np.int8)
    # A code is read for every place, used or not, so a few are read beyond the last.
    cdef const uint8_t[::1] padded = b"".join([memoryview(codes), bytes(8)])
    cdef const uint8_t[::1] bytes_of_bitmap = bitmap
    cdef int8_t[::1] view = table
    cdef const uint8_t* source = &padded[0]
    cdef int8_t* places
    cdef Py_ssize_t byte, taken = 0, count = len(padded) - 8
    cdef int bit, bits, is_used
    for byte in range(len(bytes_of_bitmap)):
        bits, places = bytes_of_bitmap[byte], &view[8 * byte]
        for bit in range(8):
            is_used = bits >> (7 - bit) & 1
            places[bit] = source[taken] & -is_used
            taken += is_used
        if taken > count:
            break
    if taken != count:
        raise ValueError("the array 'codes' does not have the size that its table needs")
    return table
