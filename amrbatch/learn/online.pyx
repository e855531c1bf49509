"""Online learning of structures. A task decodes with `weights`, adds up the vector

    d = features(gold) - features(prediction)

and calls `update`, which moves the weights along d by one of three rules:

    perceptron   w += d
    mira         w += d * min(C, loss / |d|^2)                 (Crammer et al. 2006)
    adagrad      G += d^2;  w += C * d / sqrt(G + 1)           (Duchi et al. 2011)
"""

from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.math cimport sqrt
from libc.stdint cimport uint32_t

from amrbatch.learn.weights cimport Weights

import numpy as np


cdef class Online:
    """Learns on a copy of `start`. `squares` is AdaGrad's G so far."""

    def __cinit__(self, rule, double c, Weights start not None, Weights squares):
        if rule == "adagrad" and (squares is None or squares.bits != start.bits):
            raise ValueError("AdaGrad needs a table of squares as large as the weights")
        self.rule, self.c, self.start, self.start_squares = rule, c, start, squares
        self.weights = Weights(np.array(start.table))
        self.table = self.weights.table
        self.change_of = np.zeros(len(start.table), np.intc)

    def __dealloc__(self):
        PyMem_Free(self.changes)
        PyMem_Free(self.listed)

    cdef int add(self, uint32_t place, float amount) except -1:
        if self.change_of[place] == 0:
            if self.n_changes == self.room:
                self.grow()
            self.changes[self.n_changes] = Change(place, 0, 0, 0, False)
            self.n_changes += 1
            self.change_of[place] = self.n_changes
        cdef Change* change = &self.changes[self.change_of[place] - 1]
        change.pending += amount
        if not change.is_listed:
            change.is_listed = True
            self.listed[self.n_listed] = self.change_of[place] - 1
            self.n_listed += 1
        return 0

    cdef int grow(self) except -1:
        cdef int room = 2 * self.room + 4096
        cdef void* changes = PyMem_Realloc(self.changes, room * sizeof(Change))
        if changes == NULL:
            raise MemoryError
        self.changes = <Change*>changes
        cdef void* listed = PyMem_Realloc(self.listed, room * sizeof(int))
        if listed == NULL:
            raise MemoryError
        self.listed, self.room = <int*>listed, room
        return 0

    def add_vector(self, vector):
        """Add a mapping from places to amounts to d."""
        for place, amount in vector.items():
            if not 0 <= place < len(self.table):
                raise IndexError(f"the table has no place {place}")
            self.add(place, amount)

    cpdef int update(self, double loss) except -1:
        cdef Change* change
        cdef double step, norm = 0, length = 1
        cdef bint is_adaptive = self.rule == "adagrad"
        cdef int index
        if self.rule == "mira":
            for index in range(self.n_listed):
                norm += self.changes[self.listed[index]].pending ** 2
            length = min(self.c, loss / norm) if norm else 0
        for index in range(self.n_listed):
            change = &self.changes[self.listed[index]]
            if is_adaptive:
                change.squares += change.pending * change.pending
                length = self.c / sqrt(self.start_squares.values[change.place] + change.squares + 1)
            step = length * change.pending
            self.table[change.place] += <float>step
            change.lag += <float>(step * self.examples)
            change.pending, change.is_listed = 0, False
        self.n_listed = 0
        return 0

    def changed(self):
        """The places that have changed, and for each its move, its lag and its squares."""
        places, values = np.empty(self.n_changes, np.uint32), np.empty((3, self.n_changes), np.float32)
        cdef uint32_t[::1] at = places
        cdef float[:, ::1] into = values
        cdef Change change
        cdef int index, count = 0
        for index in range(self.n_changes):
            change = self.changes[index]
            at[count] = change.place
            into[0, count] = self.table[change.place] - self.start.values[change.place]
            into[1, count], into[2, count] = change.lag, change.squares
            count += into[0, count] != 0 or change.lag != 0
        return places[:count], *values[:, :count]
