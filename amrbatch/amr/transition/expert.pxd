from libc.stdint cimport int16_t, int64_t, uint32_t

from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport Tree
from amrbatch.learn.episode cimport Action


cdef struct Goal:  # a node of the target tree
    uint32_t concept
    int parent
    int role  # its index in the lexicon, or NONE
    int word
    bint is_wordless  # neither it nor any node below it has a word
    int first_wordless  # of its children
    int next_wordless  # of its parent's children


cdef struct Scene:  # a state as the rules see it
    const Tree* tree
    const int16_t* goal_of  # for each node of the tree, its Goal or NONE
    const int16_t* node_of  # the other way round
    int beta
    int sigma_goal
    int beta_goal


cdef class Expert:
    cdef System system
    cdef int n_goals
    cdef Goal* goals
    cdef int rule  # the number of the rule that gave the last action

    cdef Py_ssize_t notes_size(self, int capacity) noexcept
    cdef void start(self, Tree* tree) noexcept
    cdef void apply(self, Tree* tree, Action action) noexcept
    cdef Action choose(self, const Tree* tree) noexcept
    cdef int free_goal(self, const Tree* tree, uint32_t concept, int beside) noexcept
