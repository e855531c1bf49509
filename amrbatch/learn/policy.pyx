"""The learned policy: the legal action with the best score."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from amrbatch.learn.episode cimport Choices, Episode
from amrbatch.learn.hashing cimport draw_fraction
from amrbatch.learn.weights cimport Table, best_of

from array import array
from itertools import accumulate

# A policy often lasts for one sentence, and clearing new Choices takes longer than several of its steps.
cdef list spare_choices = []


@cython.no_gc_clear
cdef class Policy:
    """Of a `Table`, or of a `mixture.Mixture`. One thread may use it at a time."""

    def __cinit__(self, classifiers not None):
        if isinstance(classifiers, Table):
            self.parts = [classifiers]
        else:
            self.parts = [<Table?>part for part in classifiers.parts if part is not None]
            self.bounds = array("d", accumulate(classifiers.shares))
            if not 0 < len(self.parts) == len(self.bounds):
                raise ValueError("a mixture needs a share for each of its classifiers")
        self.choices = spare_choices.pop() if spare_choices else Choices()

    def __dealloc__(self):
        if self.choices is not None and not spare_choices:
            spare_choices.append(self.choices)

    cdef int64_t act(self, Episode episode, const void* state, uint64_t* stream) except -1:
        """With no `stream`, a mixture draws by the features, so a prediction depends only on its input."""
        if self.choices.list_actions(episode, state) == 1:
            return self.choices.actions[0]
        self.choices.list_features(episode, state)
        cdef uint64_t own = 0
        cdef int index
        if stream == NULL and len(self.parts) > 1:
            for index in range(self.choices.n_features):
                own += self.choices.features[index]
            stream = &own
        self.score(self.choices, self.scores, stream)
        return self.choices.actions[best_of(self.scores, self.choices.n_actions)]

    cdef int score(self, Choices choices, float* scores, uint64_t* stream) except -1:
        cdef int part = 0
        cdef double drawn
        if len(self.parts) > 1:
            drawn = draw_fraction(stream)
            while part < len(self.parts) - 1 and drawn >= self.bounds[part]:
                part += 1
        (<Table>self.parts[part]).score(choices, scores)
        return 0
