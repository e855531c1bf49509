from libc.stdint cimport uint16_t

from amrbatch.learn.online cimport Online
from amrbatch.learn.weights cimport Table
from amrbatch.sdp.features cimport Extractor, Features
from amrbatch.sdp.nodes cimport MOST_LABELS, Nodes

cdef enum:
    MOST_PORTS = 8  # of a fragment
    MOST_CORE = 10  # ARG0 to ARG9, which no node has twice
    NONE = -1


cdef struct Labelled:
    int label
    float score


cdef struct Scores:  # of the labels from one port to another
    int fresh_port  # that they were worked out for
    Labelled free  # the best that is no core role
    float core[MOST_CORE]


cdef class EdgeScorer:
    cdef Nodes nodes
    cdef Extractor extractor
    cdef Features features
    cdef Table weights
    cdef Scores* cache
    cdef int n_core
    cdef int core_labels[MOST_CORE]
    cdef uint16_t bits[MOST_LABELS]  # each label's among the core roles, or 0

    cdef Labelled best(self, int source, int target, int fresh_port, uint16_t taken) except *
    cdef int fill(self, Scores* scores, int source, int target) except -1
    cdef float score(self, int source, int target, int label) except? -1
    cdef int teach(self, int source, int target, int label, Online learner, float amount) except -1
