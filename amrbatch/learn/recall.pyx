"""Scoring each action once, however many roll-outs come to it.

The roll-outs of an episode soon differ as whole states, but features see only a part of a state, and most
actions look just as they did in an earlier roll-out. A task that can tell so, at less cost than that of the
features, subclasses `Recurring`. A score that is recalled is the very one that would be computed.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int64_t, uint64_t

from amrbatch.learn.episode cimport MAX_ACTIONS, Action, Choices, Episode, State
from amrbatch.learn.policy cimport Policy
from amrbatch.learn.weights cimport best_of

cdef enum:
    SCORES_PER_BYTE = 12  # of a state, since a larger input has more to recall
    MOST_SCORES = 1 << 17


cdef class Recurring(Episode):
    """An episode whose `features` can be asked about any of the legal actions, with their order kept."""

    cdef int fingerprints(self, const void* state, Choices choices, uint64_t* prints) except -1:
        """For each action, a 64-bit hash of its slot and of all that its features, shared or own, depend on.

        Fingerprints that are close in value are kept close in memory.
        """
        raise NotImplementedError

    def fingerprints_in(self, State state not None):
        """Those of `state.legal()`."""
        if state.episode is not self or state.is_final():
            raise ValueError("this is not an unfinished state of this episode")
        cdef Choices choices = Choices()
        cdef uint64_t prints[MAX_ACTIONS]
        choices.list_actions(self, state.memory)
        self.fingerprints(state.memory, choices, prints)
        return [prints[index] for index in range(choices.n_actions)]


cdef class Recall:
    """A policy of one classifier, in one episode. A new score pushes out any with the same low bits."""

    def __cinit__(self, Policy policy not None, Recurring episode not None):
        self.policy = policy
        self.episode = episode
        self.mask = (1 << min(SCORES_PER_BYTE * episode.state_size, MOST_SCORES - 1).bit_length()) - 1
        self.known = <Known*>PyMem_Calloc(self.mask + 1, sizeof(Known))
        if self.known == NULL:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.known)

    cdef int64_t act(self, const void* state, uint64_t* stream) except -1:
        """As `Policy.act`."""
        cdef Choices choices = self.policy.choices
        cdef int index, count = choices.list_actions(self.episode, state)
        if count == 1:
            return choices.actions[0]
        cdef uint64_t prints[MAX_ACTIONS]
        self.episode.fingerprints(state, choices, prints)

        cdef Action actions[MAX_ACTIONS]
        cdef float scores[MAX_ACTIONS]
        cdef int unknown[MAX_ACTIONS]
        cdef int n_unknown = 0
        cdef const Known* known
        for index in range(count):
            known = &self.known[prints[index] & self.mask]
            actions[index], scores[index] = choices.actions[index], known.score
            choices.actions[n_unknown], unknown[n_unknown] = actions[index], index
            n_unknown += known.fingerprint != prints[index]

        cdef int place
        if n_unknown:
            choices.n_actions = n_unknown
            choices.list_features(self.episode, state)
            self.policy.score(choices, self.policy.scores, stream)
            for place in range(n_unknown):
                index = unknown[place]
                scores[index] = self.policy.scores[place]
                self.known[prints[index] & self.mask] = Known(prints[index], scores[index])
        return actions[best_of(scores, count)]
