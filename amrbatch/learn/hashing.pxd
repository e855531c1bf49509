# Hashes and random numbers. Models store weights by these hashes, so they can never change.

from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    ABSENT = 0  # no string or number hashes to this


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    """The finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline uint32_t combine(uint32_t first, uint32_t second) noexcept nogil:
    """Hash an ordered pair."""
    cdef uint32_t value = <uint32_t>(scramble((<uint64_t>first << 32) | second) >> 32)
    return value if value != ABSENT else 1


cdef inline uint32_t number(int value) noexcept nogil:
    """A small integer as the value of a feature: unlike the integer itself, never ABSENT."""
    return 0x40000000 + value


cdef inline uint64_t draw(uint64_t* stream) noexcept nogil:
    """The next number of a random stream, whose whole state is one word."""
    stream[0] += 0x9E3779B97F4A7C15ULL
    return scramble(stream[0])


cdef inline double draw_fraction(uint64_t* stream) noexcept nogil:
    return (draw(stream) >> 11) * (1.0 / 9007199254740992.0)


cpdef uint32_t hash_text(str text) noexcept
