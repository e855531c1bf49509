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
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memcpy

from amrbatch.learn.episode cimport MAX_ACTIONS, MAX_FEATURES, Action, Choices
from amrbatch.learn.weights cimport packed_f32, packed_u16, packed_u32

import sys

if sys.byteorder != "little":
    raise ImportError("amrbatch needs a little-endian machine")

cdef enum:
    STEP
    N_ACTIONS
    N_SHARED
    EXPERT
    HEAD_SIZE

cdef uint32_t NOTHING = 0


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


cdef class RecordReader:
    """Walks a record in place. Every size is checked here, so that the loops that follow need no checks."""

    def __cinit__(self, record):
        self.buffers = []
        self.count = count_instances(record)
        self.next_head = <const packed_u32*>self.address(record["heads"], 4 * HEAD_SIZE * self.count)

        cdef const packed_u32* head
        cdef Py_ssize_t index, n_actions = 0
        for index in range(self.count):
            head = self.next_head + index * HEAD_SIZE
            if not 0 < head[N_ACTIONS] <= <uint32_t>MAX_ACTIONS:
                raise ValueError(f"an instance has {head[N_ACTIONS]} actions")
            n_actions += head[N_ACTIONS]
        self.instance.actions = <const packed_u32*>self.address(record["actions"], 4 * n_actions)
        self.instance.own_counts = <const packed_u16*>self.address(record["own_counts"], 2 * n_actions)
        self.costs = <const packed_f32*>self.address(record["costs"], 4 * n_actions)

        cdef const packed_u16* own_counts = self.instance.own_counts
        cdef Py_ssize_t size, n_features = 0
        for index in range(self.count):
            head = self.next_head + index * HEAD_SIZE
            size = head[N_SHARED] + total(own_counts, head[N_ACTIONS])
            if size > MAX_FEATURES:
                raise ValueError(f"an instance has {size} features")
            n_features += size
            own_counts += head[N_ACTIONS]
        self.instance.features = <const packed_u32*>self.address(record["features"], 4 * n_features)

    cdef const void* address(self, buffer, Py_ssize_t size) except NULL:
        cdef const unsigned char[::1] view = buffer
        if view.shape[0] != size:
            raise ValueError(f"an array of a record has {view.shape[0]} bytes where {size} are due")
        self.buffers.append(buffer)
        if size == 0:
            return &NOTHING
        return &view[0]

    cdef void advance(self) noexcept nogil:
        """Make `instance` and `costs` those of the next instance. Call it `count` times at most."""
        cdef int passed = self.instance.n_actions
        self.instance.features += self.instance.n_shared + total(self.instance.own_counts, passed)
        self.instance.actions += passed
        self.instance.own_counts += passed
        self.costs += passed
        self.instance.n_actions = self.next_head[N_ACTIONS]
        self.instance.n_shared = self.next_head[N_SHARED]
        self.next_head += HEAD_SIZE


cdef inline Py_ssize_t total(const packed_u16* counts, int size) noexcept nogil:
    cdef Py_ssize_t result = 0
    cdef int index
    for index in range(size):
        result += counts[index]
    return result
