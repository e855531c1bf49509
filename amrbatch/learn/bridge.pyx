"""A task in plain Python as an Episode, so that it gets everything that a compiled task gets."""

from libc.stdint cimport int64_t

from amrbatch.learn.episode cimport (
    SHARED, SLOTS, Action, Choices, Episode, add_feature, argument_of, make_action, offer,
)
from amrbatch.learn.hashing cimport hash_text

from math import isfinite

from amrbatch.errors import InputError

MOST_STEPS = 100000  # a task that never comes to a final state gets an error, and does not hang


cdef struct Place:
    Py_ssize_t index  # into the episode's list of Python states
    Py_ssize_t steps


cdef class PythonEpisode(Episode):
    """`task` has the methods of `task.Task`. Only its expert and its loss are given `gold`."""

    cdef object task, given, gold
    cdef list states, names
    cdef dict actions

    def __init__(self, task, given, gold=None):
        self.task, self.given, self.gold = task, given, gold
        self.states, self.names, self.actions = [], [], {}
        self.state_size = sizeof(Place)

    cdef object at(self, const void* state):
        return self.states[(<const Place*>state).index]

    cdef int put(self, void* state, value) except -1:
        (<Place*>state).index = len(self.states)
        self.states.append(value)
        return 0

    cdef int64_t action_named(self, name) except -1:
        if not isinstance(name, str):
            raise TypeError(f"an action is a string, not {name!r}")
        if name not in self.actions:
            if len(self.names) == SLOTS:
                raise OverflowError(f"an example has more than {SLOTS} different actions")
            self.actions[name] = make_action(hash_text(name) % SLOTS, len(self.names))
            self.names.append(name)
        return self.actions[name]

    cdef int start(self, void* state) except -1:
        return self.put(state, self.task.start(self.given))

    cdef bint is_final(self, const void* state) except -1:
        if (<const Place*>state).steps > MOST_STEPS:
            raise InputError(f"the task came to no final state in {MOST_STEPS:,} steps; check its is_final")
        return bool(self.task.is_final(self.at(state)))

    cdef int legal(self, const void* state, Choices choices) except -1:
        for name in self.task.legal(self.at(state)):
            offer(choices, <Action>self.action_named(name))
        return 0

    cdef int features(self, const void* state, Choices choices) except -1:
        # Sorted: a set's order differs between processes, and the order of a sum decides its last bit.
        for feature in sorted(self.task.features(self.at(state))):
            if not isinstance(feature, str):
                raise TypeError(f"a feature is a string, not {feature!r}")
            add_feature(choices, SHARED, hash_text(feature))
        return 0

    cdef int apply(self, void* state, Action action) except -1:
        (<Place*>state).steps += 1
        return self.put(state, self.task.apply(self.at(state), self.names[argument_of(action)]))

    cdef int64_t expert(self, const void* state) except -1:
        return self.action_named(self.task.expert(self.at(state), self.gold))

    cdef double loss(self, const void* state) except? -1:
        loss = self.task.loss(self.at(state), self.gold)
        if not isfinite(loss):
            raise ValueError(f"a loss is a finite number, not {loss!r}")
        return loss

    cdef object result(self, const void* state):
        return self.at(state)

    def name_of(self, Action action):
        return self.names[argument_of(action)]
