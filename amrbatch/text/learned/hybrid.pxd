from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport Episode
from amrbatch.text.learned.words cimport Words

cdef enum:
    NO_WORD = -1  # also the head of the root

cdef enum Move:
    SHIFT
    LEFT
    RIGHT
    N_MOVES


cdef struct Side:  # the dependents on one side of a word
    int count
    int outermost
    int second
    uint32_t labels  # a hash of their labels, as a bag


cdef struct Node:
    int head
    int label
    int below  # the next word down, while this one is on the stack
    bint stacked
    Side left
    Side right
    uint32_t marker  # its last function word, such as the preposition of a noun


cdef struct Configuration:  # a Node for each word follows it in the state
    int top
    int depth
    int next  # the first word of the buffer
    Move pending  # the arc that waits for its label, or SHIFT if there is none


cdef struct Arc:
    int head
    int label
    int last_dependent


cdef inline Node* nodes_of(const void* state) noexcept:
    return <Node*>(<char*>state + sizeof(Configuration))


cdef class Tree:
    cdef int count
    cdef Arc* arcs


cdef class ArcHybrid(Episode):
    cdef Words words
    cdef int n_labels
    cdef bytes markers
    cdef Tree gold

    cdef int head_by(self, const void* state, Move move) noexcept
    cdef int label_slot(self, Move move, int label) noexcept
    cdef void attach(self, void* state, int label) noexcept
    cdef const Arc* gold_arcs(self) except NULL
    cdef int move_cost(self, const void* state, Move move) except -1
    cdef bint allows(self, const void* state, Move move) noexcept
