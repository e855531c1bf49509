from libc.stdint cimport int64_t, uint16_t, uint32_t

# The low half of an action is its slot: the place of its weight in the row of each shared feature.
# The high half is the task's own, and tells apart actions that share a slot.
ctypedef uint32_t Action

cdef enum:
    SLOTS = 65536
    MAX_ACTIONS = 2048  # in one state
    MAX_FEATURES = 16384  # in one state, shared and own together


cdef inline Action make_action(int slot, int argument) noexcept nogil:
    return (<uint32_t>argument << 16) | <uint32_t>slot


cdef inline int slot_of(Action action) noexcept nogil:
    return action & 0xFFFF


cdef inline int argument_of(Action action) noexcept nogil:
    return action >> 16


cdef class Choices:
    cdef int n_actions
    cdef int n_features
    cdef int n_shared
    cdef bint overflowed
    cdef list trace  # None, or a list that gets (action index or -1, template, values) for each feature
    cdef Action actions[MAX_ACTIONS]
    cdef uint16_t own_counts[MAX_ACTIONS]
    cdef uint32_t features[MAX_FEATURES]  # the shared ones, then those of each action in turn

    cdef int list_actions(self, Episode episode, const void* state) except -1
    cdef int list_features(self, Episode episode, const void* state) except -1
    cdef int index_of(self, Action action) noexcept


cdef inline void offer(Choices choices, Action action) noexcept:
    """Add a legal action."""
    if choices.n_actions == MAX_ACTIONS:
        choices.overflowed = True
        return
    choices.actions[choices.n_actions] = action
    choices.own_counts[choices.n_actions] = 0
    choices.n_actions += 1


cdef enum:
    SHARED = -1


cdef inline void add_feature(Choices choices, int owner, uint32_t feature) noexcept:
    """Add a feature that is SHARED by all actions, or that belongs to the action at index `owner`.

    A shared feature has a weight for each slot, and an own feature has one weight.
    Add the shared ones first, and then the own ones in the order of their actions.
    """
    if choices.n_features == MAX_FEATURES:
        choices.overflowed = True
        return
    choices.features[choices.n_features] = feature
    choices.n_features += 1
    if owner == SHARED:
        choices.n_shared += 1
    else:
        choices.own_counts[owner] += 1


cdef class Episode:
    cdef Py_ssize_t state_size

    cdef int start(self, void* state) except -1
    cdef bint is_final(self, const void* state) except -1
    cdef int legal(self, const void* state, Choices choices) except -1
    cdef int features(self, const void* state, Choices choices) except -1
    cdef int apply(self, void* state, Action action) except -1
    cdef int64_t expert(self, const void* state) except -1
    cdef int expert_costs(self, const void* state, Choices choices, float* costs) except -1
    cdef double loss(self, const void* state) except? -1
    cdef object result(self, const void* state)


cdef class State:
    cdef Episode episode
    cdef void* memory

    cdef void copy_from(self, State other) noexcept
