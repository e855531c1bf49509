from libc.stdint cimport uint8_t, uint16_t

from amrbatch.amr.joint.edges cimport MOST_PORTS, EdgeScorer
from amrbatch.learn.arena cimport Arena

cpdef enum:
    MOST_CHILDREN = 7
    MOST_PARENTS = 4
    WINDOW = 32  # ports
    FAR = 6  # components before those


cdef struct Load:  # the edges of a port so far
    uint8_t children, parents
    uint16_t taken  # a bit for each core role


cdef struct Link:  # the edges that came with one fragment, from the last
    int source, target, label
    const Link* before


cdef struct Slot:
    int port
    int component  # the last port in it
    Load load


cdef struct State:  # a partial graph
    double score
    const State* before  # without its last fragment
    int candidate  # that last fragment; NONE in the empty graph
    const Link* links
    int n_slots
    Slot* slots  # the ports that edges can still reach, in order


cdef struct Item:  # a graph on the way to a state
    double score
    const State* before
    int candidate, first_port, n_ports
    const Link* links
    Load loads[MOST_PORTS]


cdef struct Beam:  # the best first
    int count, size
    Item* items


cdef Beam new_beam(Arena arena, int size) except *
cdef void offer(Beam* beam, const Item* item) noexcept


cdef class ComponentSearch:
    cdef Arena arena
    cdef EdgeScorer edges
    cdef Beam now, next
    cdef int* seen  # for each component, the last search that looked at it
    cdef int searches
    cdef const Slot* members[WINDOW + FAR]  # of the component in hand
    cdef int n_members

    cdef int extend(self, const Item* start, bint may_shift, Beam* into) except -1
    cdef int act(self, const Item* item, bint may_shift) except -1
    cdef bint add_best(self, Item* item, bint is_leftward) except -1
    cdef bint has_room(self, Load source, int target_port, Load target) noexcept
    cdef const State* settle(self, const Item* item) except NULL
