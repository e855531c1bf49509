"""The instances of one episode as a record: a mapping of packed little-endian arrays.

    heads       uint32   for each instance: its step, its numbers of actions and of shared features,
                         and the expert's action
    actions     uint32   the actions of each instance in turn
    costs       float32  one for each action
    own_counts  uint16   for each action, the number of its own features
    features    uint32   for each instance, the shared features and then each action's own
    path        uint32   the actions of the roll-in, from which each state can be rebuilt
    roll_outs            an integer: how many were run
"""

from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_Resize
from libc.math cimport isnan
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from amrbatch.learn cimport episode
from amrbatch.learn.episode cimport MAX_ACTIONS, MAX_FEATURES, Action, Choices
from amrbatch.learn.weights cimport packed_f32, packed_u16, packed_u32

import struct
import sys

if sys.byteorder != "little":
    raise ImportError("amrbatch needs a little-endian machine")

cdef enum:
    STEP
    N_ACTIONS
    N_SHARED
    EXPERT
    HEAD_SIZE

HEAD = struct.Struct(f"<{HEAD_SIZE}I")


def slot_of(Action action):
    """The place of an action's weight in the row of each shared feature."""
    return episode.slot_of(action)


def count_instances(record):
    return len(record["heads"]) // (HEAD_SIZE * sizeof(uint32_t))


cdef int extend(bytearray array, const void* source, Py_ssize_t size) except -1:
    cdef Py_ssize_t start = len(array)
    PyByteArray_Resize(array, start + size)
    memcpy(PyByteArray_AS_STRING(array) + start, source, size)
    return 0


cdef class RecordWriter:
    def __cinit__(self):
        self.heads, self.actions, self.costs = bytearray(), bytearray(), bytearray()
        self.own_counts, self.features, self.path = bytearray(), bytearray(), bytearray()

    cdef int add_instance(self, int step, Choices choices, const float* costs, Action expert) except -1:
        """Add the state at a step of the path, less the actions whose cost is NaN."""
        cdef uint32_t head[HEAD_SIZE]
        head[STEP] = step
        head[N_ACTIONS] = 0
        head[N_SHARED] = choices.n_shared
        head[EXPERT] = expert
        extend(self.features, choices.features, choices.n_shared * sizeof(uint32_t))
        cdef const uint32_t* own = &choices.features[0] + choices.n_shared
        cdef int index
        for index in range(choices.n_actions):
            if not isnan(costs[index]):
                head[N_ACTIONS] += 1
                extend(self.actions, &choices.actions[index], sizeof(Action))
                extend(self.costs, &costs[index], sizeof(float))
                extend(self.own_counts, &choices.own_counts[index], sizeof(uint16_t))
                if choices.own_counts[index]:
                    extend(self.features, own, choices.own_counts[index] * sizeof(uint32_t))
            own += choices.own_counts[index]
        return extend(self.heads, head, sizeof(head))

    cdef int add_step(self, Action action) except -1:
        return extend(self.path, &action, sizeof(Action))

    cdef dict finish(self):
        return {
            "heads": self.heads,
            "actions": self.actions,
            "costs": self.costs,
            "own_counts": self.own_counts,
            "features": self.features,
            "path": self.path,
            "roll_outs": self.roll_outs,
        }


cdef class Batch:
    """Records and their alpha counters, for a learner to go through without Python.

    Every size is checked here, so that the loops that follow need no checks.
    """

    def __cinit__(self):
        self.cursors = bytearray()
        self.views = []

    def add(self, record, uint8_t[::1] counters not None):
        """`counters` has the mistakes of each instance so far, and the learner will update it."""
        cdef Cursor cursor
        memset(&cursor, 0, sizeof(cursor))
        cursor.count = count_instances(record)
        cursor.next_head = <const packed_u32*>self.address(record["heads"], 4 * HEAD_SIZE * cursor.count)

        cdef const packed_u32* head
        cdef Py_ssize_t index, n_actions = 0
        for index in range(cursor.count):
            head = cursor.next_head + index * HEAD_SIZE
            if not 0 < head[N_ACTIONS] <= <uint32_t>MAX_ACTIONS:
                raise ValueError(f"an instance has {head[N_ACTIONS]} actions")
            n_actions += head[N_ACTIONS]
        cursor.instance.actions = <const packed_u32*>self.address(record["actions"], 4 * n_actions)
        cursor.instance.own_counts = <const packed_u16*>self.address(record["own_counts"], 2 * n_actions)
        cursor.costs = <const packed_f32*>self.address(record["costs"], 4 * n_actions)

        cdef const packed_u16* own_counts = cursor.instance.own_counts
        cdef Py_ssize_t size, n_features = 0
        for index in range(cursor.count):
            head = cursor.next_head + index * HEAD_SIZE
            size = head[N_SHARED] + total(own_counts, head[N_ACTIONS])
            if size > MAX_FEATURES:
                raise ValueError(f"an instance has {size} features")
            n_features += size
            own_counts += head[N_ACTIONS]
        cursor.instance.features = <const packed_u32*>self.address(record["features"], 4 * n_features)

        if counters.shape[0] != cursor.count:
            raise ValueError(f"{counters.shape[0]} counters for a record of {cursor.count} instances")
        if cursor.count:
            self.views.append(counters)
            cursor.counters = &counters[0]
            extend(self.cursors, &cursor, sizeof(cursor))

    cdef const void* address(self, buffer, Py_ssize_t size) except NULL:
        cdef bytes array = bytes(buffer)  # no copy, unless it is of a kind that could change
        if len(array) != size:
            raise ValueError(f"an array of a record has {len(array)} bytes where {size} are due")
        self.views.append(array)
        return <const char*>array


cdef void advance(Cursor* cursor) noexcept nogil:
    """Make `instance` and `costs` those of the next instance. Call it `count` times at most."""
    cdef int passed = cursor.instance.n_actions
    cursor.instance.features += cursor.instance.n_shared + total(cursor.instance.own_counts, passed)
    cursor.instance.actions += passed
    cursor.instance.own_counts += passed
    cursor.costs += passed
    cursor.instance.n_actions = cursor.next_head[N_ACTIONS]
    cursor.instance.n_shared = cursor.next_head[N_SHARED]
    cursor.next_head += HEAD_SIZE


cdef inline Py_ssize_t total(const packed_u16* counts, int size) noexcept nogil:
    cdef Py_ssize_t result = 0
    cdef int index
    for index in range(size):
        result += counts[index]
    return result
