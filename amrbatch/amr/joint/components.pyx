"""Component-wise beam search (Algorithm 1): joining one more fragment to a partial graph.

An inner beam goes over the graph's components, from right to left. For each it takes the best edge from the
fragment, or the best edge to it, or both, or it shifts past. So that time grows in line with a sentence's
length, edges reach only the last WINDOW ports, and the last port of up to FAR components before those.

A port is a node of a fragment that may have edges to other fragments.
"""

from libc.math cimport INFINITY

from amrbatch.amr.joint.edges cimport NONE, EdgeScorer, Labelled
from amrbatch.learn.arena cimport Arena


cdef Beam new_beam(Arena arena, int size) except *:
    return Beam(0, size, <Item*>arena.take(size, sizeof(Item)))


cdef void offer(Beam* beam, const Item* item) noexcept:
    """Of equal scores, the earlier stays ahead."""
    cdef int place = beam.count
    if beam.count < beam.size:
        beam.count += 1
    elif item.score > beam.items[place - 1].score:
        place -= 1
    else:
        return
    while place and item.score > beam.items[place - 1].score:
        beam.items[place] = beam.items[place - 1]
        place -= 1
    beam.items[place] = item[0]


cdef class ComponentSearch:
    def __cinit__(self, EdgeScorer edges not None, int size):
        self.arena, self.edges = edges.nodes.context.arena, edges
        self.now, self.next = new_beam(self.arena, max(size, 1)), new_beam(self.arena, max(size, 1))
        self.seen = <int*>self.arena.take(edges.nodes.count, sizeof(int))

    cdef int extend(self, const Item* start, bint may_shift, Beam* into) except -1:
        """Offer the best ways to join the fragment of `start`."""
        cdef const State* state = start.before
        cdef int slot, index, component
        cdef int reachable = state.n_slots if start.n_ports else 0  # a function word joins nothing
        self.searches += 1
        self.now.count, self.now.items[0] = 1, start[0]
        for slot in reversed(range(reachable)):
            component = state.slots[slot].component
            if self.seen[component] != self.searches:
                self.seen[component], self.next.count, self.n_members = self.searches, 0, 0
                for index in range(slot + 1):
                    if state.slots[index].component == component:
                        self.members[self.n_members] = &state.slots[index]
                        self.n_members += 1
                for index in range(self.now.count):
                    self.act(&self.now.items[index], may_shift)
                self.now, self.next = self.next, self.now
        for index in range(self.now.count):
            offer(into, &self.now.items[index])
        return 0

    cdef int act(self, const Item* item, bint may_shift) except -1:
        """The four actions. Where no edge is allowed, it shifts even if it may not."""
        cdef Item left = item[0], right = item[0]
        cdef bint has_left = self.add_best(&left, True), has_right = self.add_best(&right, False)
        if may_shift or not (has_left or has_right):
            offer(&self.next, item)
        if has_right:
            offer(&self.next, &right)
        if has_left:
            offer(&self.next, &left)
            if has_right and self.add_best(&left, False):
                offer(&self.next, &left)
        return 0

    cdef bint add_best(self, Item* item, bint is_leftward) except -1:
        """Add the best edge that the limits allow, if any. Two ports have at most one between them."""
        cdef const Slot* slot
        cdef Labelled found, best = Labelled(NONE, -INFINITY)
        cdef int index, own, port, source = NONE, target = NONE
        for index in range(self.n_members):
            slot = self.members[index]
            for own in range(item.n_ports):
                port, found = item.first_port + own, Labelled(NONE, -INFINITY)
                if is_leftward:
                    if self.has_room(item.loads[own], slot.port, slot.load):
                        found = self.edges.best(port, slot.port, port, item.loads[own].taken)
                elif self.has_room(slot.load, port, item.loads[own]):
                    if not is_last(item.links, port, slot.port):
                        found = self.edges.best(slot.port, port, port, slot.load.taken)
                if found.score > best.score:
                    best = found
                    source = port if is_leftward else slot.port
                    target = slot.port if is_leftward else port
        if source == NONE:
            return False
        cdef Link* link = <Link*>self.arena.take(1, sizeof(Link))
        link[0] = Link(source, target, best.label, item.links)
        item.links, item.score = link, item.score + best.score
        for own in range(item.n_ports):
            count_link(&item.loads[own], item.first_port + own, link, self.edges)
        return True

    cdef bint has_room(self, Load source, int target_port, Load target) noexcept:
        """A constant has one parent."""
        if source.children >= MOST_CHILDREN or target.parents >= MOST_PARENTS:
            return False
        return target.parents == 0 or not self.edges.nodes.is_leaf(target_port)

    cdef const State* settle(self, const Item* item) except NULL:
        cdef const State* before = item.before
        cdef State* state = <State*>self.arena.take(1, sizeof(State))
        state[0] = State(item.score, before, item.candidate, item.links, before.n_slots, before.slots)
        if item.n_ports == 0:
            return state
        cdef const Link* link
        cdef Slot slot
        cdef int index, last = item.first_port + item.n_ports - 1
        cdef int first_recent = before.n_slots + item.n_ports - WINDOW
        self.searches += 1
        for index in range(before.n_slots):
            link = item.links
            while link != NULL:
                if before.slots[index].port in (link.source, link.target):
                    self.seen[before.slots[index].component] = self.searches
                link = link.before
        state.slots, state.n_slots = <Slot*>self.arena.take(before.n_slots + item.n_ports, sizeof(Slot)), 0
        for index in range(before.n_slots):
            slot, link = before.slots[index], item.links
            if self.seen[slot.component] == self.searches:
                slot.component = last
            while link != NULL:
                count_link(&slot.load, slot.port, link, self.edges)
                link = link.before
            if index >= first_recent or (slot.port == slot.component and index >= first_recent - FAR):
                state.slots[state.n_slots] = slot
                state.n_slots += 1
        for index in range(item.n_ports):
            state.slots[state.n_slots] = Slot(item.first_port + index, last, item.loads[index])
            state.n_slots += 1
        return state


cdef inline bint is_last(const Link* link, int source, int target) noexcept:
    return link != NULL and link.source == source and link.target == target


cdef inline void count_link(Load* load, int port, const Link* link, EdgeScorer edges) noexcept:
    load.parents += link.target == port
    if link.source == port:
        load.children += 1
        load.taken |= edges.bits[link.label]
