"""The task interface: one input as a search problem.

A task subclasses `Episode`. Its state is `state_size` bytes without pointers, which the engine allocates
and copies with `memcpy`. Roll-ins and roll-outs belong to the engine, never to the task.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int64_t
from libc.string cimport memcpy


cdef class Choices:
    """The legal actions of one state and, once they are asked for, its features."""

    cdef int list_actions(self, Episode episode, const void* state) except -1:
        self.n_actions = self.n_features = self.n_shared = 0
        self.overflowed = False
        episode.legal(state, self)
        if self.overflowed:
            raise OverflowError(f"a state has more than {MAX_ACTIONS} legal actions")
        if self.n_actions == 0:
            raise RuntimeError("a state that is not final has no legal action")
        return self.n_actions

    cdef int list_features(self, Episode episode, const void* state) except -1:
        episode.features(state, self)
        if self.overflowed:
            raise OverflowError(f"a state has more than {MAX_FEATURES} features")
        return self.n_features

    cdef int index_of(self, Action action) noexcept:
        cdef int index
        for index in range(self.n_actions):
            if self.actions[index] == action:
                return index
        return -1


cdef class Episode:
    """One input. The expert and the loss need its gold answer; nothing else may look at that."""

    cdef int start(self, void* state) except -1:
        """Write the start state into zeroed memory."""
        raise NotImplementedError

    cdef bint is_final(self, const void* state) except -1:
        """Whether the episode is over. Every sequence of legal actions must come to such a state."""
        raise NotImplementedError

    cdef int legal(self, const void* state, Choices choices) except -1:
        """`offer` each legal action. Of two with the same score, the policy takes the first."""
        raise NotImplementedError

    cdef int features(self, const void* state, Choices choices) except -1:
        """Add the features of the state, and of the actions that `choices` holds."""
        raise NotImplementedError

    cdef int apply(self, void* state, Action action) except -1:
        raise NotImplementedError

    cdef int64_t expert(self, const void* state) except -1:
        """The expert's action, a legal one, in any state that can be reached."""
        raise NotImplementedError

    cdef int expert_costs(self, const void* state, Choices choices, float* costs) except -1:
        """Each action's cost when there are no roll-outs: 0 or 1, unless a dynamic oracle knows better."""
        cdef Action best = <Action>self.expert(state)
        cdef int index
        for index in range(choices.n_actions):
            costs[index] = choices.actions[index] != best
        return 0

    cdef double loss(self, const void* state) except? -1:
        """How bad a final state is."""
        raise NotImplementedError

    cdef object result(self, const void* state):
        """What a state stands for, as a Python object."""
        raise NotImplementedError


cdef class State:
    """A state of an episode, at first its start. Python can walk it a step at a time, to test or inspect."""

    def __cinit__(self, Episode episode not None):
        self.episode = episode
        self.memory = PyMem_Calloc(max(episode.state_size, 1), 1)
        if self.memory == NULL:
            raise MemoryError
        episode.start(self.memory)

    def __dealloc__(self):
        PyMem_Free(self.memory)

    cdef void copy_from(self, State other) noexcept:
        memcpy(self.memory, other.memory, self.episode.state_size)

    def is_final(self):
        return self.episode.is_final(self.memory)

    def legal(self):
        if self.is_final():
            return []
        cdef Choices choices = Choices()
        choices.list_actions(self.episode, self.memory)
        return [choices.actions[index] for index in range(choices.n_actions)]

    def features(self):
        """(owner, template, values) for each feature. The owner is an index into `legal()`, or -1."""
        if self.is_final():
            return []
        cdef Choices choices = Choices()
        choices.trace = []
        choices.list_actions(self.episode, self.memory)
        choices.list_features(self.episode, self.memory)
        return choices.trace

    def apply(self, action):
        if action not in self.legal():
            raise ValueError(f"action {action} is not legal in this state")
        self.episode.apply(self.memory, action)

    def expert(self):
        if self.is_final():
            raise ValueError("a final state has no action")
        return self.episode.expert(self.memory)

    def expert_costs(self):
        """The cost of each of `legal()` by the expert alone."""
        if self.is_final():
            return []
        cdef Choices choices = Choices()
        cdef float costs[MAX_ACTIONS]
        choices.list_actions(self.episode, self.memory)
        self.episode.expert_costs(self.memory, choices, costs)
        return [costs[index] for index in range(choices.n_actions)]

    def loss(self):
        return self.episode.loss(self.memory)

    def result(self):
        return self.episode.result(self.memory)
