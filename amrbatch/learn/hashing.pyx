"""Strings as integers, and random streams that depend on nothing but their keys."""

from libc.stdint cimport uint32_t, uint64_t

import numpy as np

cdef uint64_t FNV_OFFSET = 0xCBF29CE484222325ULL
cdef uint64_t FNV_PRIME = 0x100000001B3ULL


cpdef uint32_t hash_text(str text) noexcept:
    """A 32-bit hash of the code points that is the same on every machine, and never 0."""
    cdef uint64_t value = FNV_OFFSET
    cdef Py_UCS4 character
    for character in text:
        value = (value ^ <uint64_t>character) * FNV_PRIME
    return combine(<uint32_t>(value >> 32), <uint32_t>value)


def derive_seed(*keys):
    """The seed of the random stream that belongs to these integers, such as (seed, iteration, sentence)."""
    cdef uint64_t stream = 0
    for key in keys:
        stream ^= <uint64_t>(key & 0xFFFFFFFFFFFFFFFF)
        stream = draw(&stream)
    return stream


def permutation(Py_ssize_t count, uint64_t seed):
    """The numbers below `count` in a random order. NumPy does not promise its own to stay the same."""
    order = np.arange(count, dtype=np.uint64)
    cdef uint64_t[::1] items = order
    cdef Py_ssize_t last, other
    for last in range(count - 1, 0, -1):
        other = draw(&seed) % <uint64_t>(last + 1)
        items[last], items[other] = items[other], items[last]
    return order
