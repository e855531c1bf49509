"""`lru_cache` for what is worked out from the words of any input, which may be as long as a sentence."""

cimport cython

from functools import lru_cache, update_wrapper

cdef Py_ssize_t MOST_CHARACTERS = 300  # in the arguments of a call that is remembered


cdef Py_ssize_t characters_in(tuple values) except -1:
    cdef Py_ssize_t total = 0
    for value in values:
        if type(value) is str:
            total += len(<str>value)
        elif isinstance(value, tuple):
            total += characters_in(<tuple>value)
    return total


@cython.final
cdef class Remembered:
    cdef dict __dict__  # for the function's name and docstring
    cdef object function, cached

    def __cinit__(self, function, int size):
        self.function, self.cached = function, lru_cache(size)(function)

    def __call__(self, *arguments):
        return (self.function if characters_in(arguments) > MOST_CHARACTERS else self.cached)(*arguments)


def remembered(int size):
    """A decorator that keeps the last `size` results, but none for long strings. Threads may share it."""
    return lambda function: update_wrapper(Remembered(function, size), function)
