# cython: autotestdict=False
"""Smatch's search: pair the nodes of two graphs, one to one, so that the most triples match.

This is iterated local search. A table holds, for every system node and gold node, how many triples would
match if the two were paired and all else stayed. With it, the worth of a move is four look-ups, and making
the move touches only the cells of neighbours. Most cells are zero, so each row has a bit set of the others.

Hill-climbing stops where a whole subgraph is paired with the wrong twin, since no single move helps. So the
search then kicks: it forces an unmatched triple onto a gold triple, drags the nodes around it along, climbs
again, and undoes it all if that lost matches. It ends when every triple that could match does, or when
kicks have long been fruitless.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from amrbatch.amr.sides cimport (
    NOBODY, WORD, Link, Side, Triple, bit, degree, has_link, index_sides, label_frequency, may_hold,
)
from amrbatch.learn.arena cimport Arena


cdef extern from *:
    int lowest_bit "__builtin_ctzll" (uint64_t bits) nogil

cdef enum:
    KICKS_PER_OPTION = 4  # fruitless kicks allowed for each way to match a triple that is unmatched
    MAX_STEPS = 200000000  # ends the kicks on huge graphs; counted in work done, never in time

cdef enum:  # chances, in per cent
    STEP_DOWN = 25  # that the search goes on from a pairing with one match fewer than the best
    DRAG_SUBGRAPH = 75  # that a kick drags more than its own triple
    DRAG_UNLIKE = 50  # that neighbours are dragged on the strength of their link alone

cdef uint64_t SEED = 2013
# Knuth's 64-bit linear congruential generator, of which only the high bits are used.
cdef uint64_t MULTIPLIER = 6364136223846793005ULL
cdef uint64_t INCREMENT = 1442695040888963407ULL


def count_matches(system, gold):
    """The most triples that the search can make match. It is a function of the two lists alone.

    A triple is (label, source node, target node), and none may be repeated. A triple about one node names
    it twice, and has a label that no triple about two nodes has. `triples.triples` gives such lists.
    """
    cdef Search search = Search(system, gold)
    cdef int matches
    with nogil:
        matches = search.run()
    return matches


@cython.final
@cython.internal
cdef class Search:
    """One pairing of nodes, and the means to improve it. A `node` is the system's; a `twin` is gold."""

    cdef Arena arena
    cdef Side system
    cdef Side gold
    cdef int label_count
    cdef int* worth  # node by twin: the triples that match if they are paired and all else stays
    cdef Py_ssize_t row_size  # with the column of NOBODY
    cdef uint64_t* candidates  # node by twin, a bit each: whether that worth is above zero
    cdef size_t row_words
    cdef char* alike  # node by twin: whether they share a triple about one node, such as a concept
    cdef int matches
    cdef int* kept  # the pairing from which kicks start: each node's twin
    cdef int kept_matches
    cdef int* unsettled  # a stack of the nodes that may have a better twin now
    cdef int unsettled_count
    cdef int* is_unsettled
    cdef int* dragged  # the nodes that the current kick has placed
    cdef int dragged_count
    cdef int* held  # for each node, whether it is among them
    cdef Triple* unmatched  # under the kept pairing, and with a label that gold has too
    cdef int unmatched_count
    cdef int64_t options  # the ways to match one of them
    cdef int64_t listing_steps  # what it took to list them
    cdef uint64_t random_state
    cdef int64_t steps

    def __cinit__(self, system, gold):
        cdef Arena arena = Arena()
        self.arena = arena
        self.label_count = index_sides(&self.system, &self.gold, arena, list(system), list(gold))
        cdef size_t nodes = self.system.node_count
        self.row_size = self.gold.node_count + 1
        self.worth = <int*>arena.take((nodes + 1) * self.row_size, sizeof(int)) + self.row_size + 1
        self.row_words = self.gold.node_count // WORD + 1
        self.candidates = <uint64_t*>arena.take(nodes * self.row_words, sizeof(uint64_t))
        self.alike = <char*>arena.take(nodes * self.row_size, sizeof(char))
        self.kept = <int*>arena.take(nodes, sizeof(int))
        self.unsettled = <int*>arena.take(nodes + 1, sizeof(int))
        self.is_unsettled = <int*>arena.take(nodes, sizeof(int))
        self.dragged = <int*>arena.take(nodes, sizeof(int))
        self.held = <int*>arena.take(nodes + 1, sizeof(int)) + 1
        self.unmatched = <Triple*>arena.take(self.system.triple_count, sizeof(Triple))
        self.random_state = SEED

    # The outer search

    cdef int run(self) noexcept nogil:
        self.count_single_node_triples()
        self.climb_from_every_node()
        self.keep()
        cdef int best = self.matches, ceiling = self.ceiling()
        cdef int64_t patience = KICKS_PER_OPTION * self.options
        while patience > 0 and best < ceiling and self.steps < MAX_STEPS:
            patience -= 1
            self.kick()
            if self.matches > best:
                self.climb_from_every_node()
                self.keep()
                best = self.matches
                patience = KICKS_PER_OPTION * self.options
            elif self.is_kept():
                self.steps += self.listing_steps  # so that this short cut does not move MAX_STEPS
            elif self.matches >= self.kept_matches or (self.matches == best - 1 and self.chance(STEP_DOWN)):
                self.keep()
            else:
                self.restore()
        return best

    cdef int ceiling(self) noexcept nogil:
        """The matches there would be if only labels mattered."""
        cdef int label, total = 0
        for label in range(self.label_count):
            total += min(label_frequency(&self.system, label), label_frequency(&self.gold, label))
        return total

    cdef void list_unmatched(self) noexcept nogil:
        cdef Triple triple
        cdef int64_t before = self.steps
        self.unmatched_count = self.options = 0
        for triple in self.system.triples[:self.system.triple_count]:
            if label_frequency(&self.gold, triple.label) and not self.is_matched(triple):
                self.unmatched[self.unmatched_count] = triple
                self.unmatched_count += 1
                self.options += label_frequency(&self.gold, triple.label)
        self.listing_steps = self.steps - before

    cdef bint is_matched(self, Triple triple) noexcept nogil:
        cdef int source = self.system.partner[triple.source], target = self.system.partner[triple.target]
        cdef int* first = self.gold.first_triple
        cdef Triple other
        if source == NOBODY or target == NOBODY:
            return False
        if source != target:
            return has_link(&self.gold, source, 2 * triple.label, target)
        self.steps += label_frequency(&self.gold, triple.label)
        for other in self.gold.triples[first[triple.label]:first[triple.label + 1]]:
            if other.source == source and other.target == target:
                return True
        return False

    cdef void keep(self) noexcept nogil:
        memcpy(self.kept, self.system.partner, self.system.node_count * sizeof(int))
        self.kept_matches = self.matches
        self.list_unmatched()

    cdef inline bint is_kept(self) noexcept nogil:
        return memcmp(self.kept, self.system.partner, self.system.node_count * sizeof(int)) == 0

    cdef void restore(self) noexcept nogil:
        cdef int node
        for node in range(self.system.node_count):
            if self.system.partner[node] != self.kept[node]:
                self.unpair(node)
        for node in range(self.system.node_count):
            if self.system.partner[node] != self.kept[node]:
                self.pair(node, self.kept[node])
        while self.unsettled_count:
            self.next_unsettled()

    # Kicks

    cdef void kick(self) noexcept nogil:
        cdef Triple ours = self.unmatched[self.random_below(self.unmatched_count)]
        cdef int choice = self.random_below(label_frequency(&self.gold, ours.label))
        cdef Triple theirs = self.gold.triples[self.gold.first_triple[ours.label] + choice]
        cdef bint whole_subgraph = self.chance(DRAG_SUBGRAPH)
        cdef int index = 0
        self.steps += self.system.triple_count  # for keeping or restoring
        self.drag(ours.source, theirs.source)
        self.drag(ours.target, theirs.target)
        while whole_subgraph and index < self.dragged_count:
            self.drag_neighbours(self.dragged[index])
            index += 1
        self.climb()
        for index in range(self.dragged_count):
            self.held[self.dragged[index]] = False
            self.unsettle(self.dragged[index])
        self.dragged_count = 0
        self.climb()

    cdef void drag(self, int node, int twin) noexcept nogil:
        """Pair two nodes and hold them so, unless this kick has placed either already."""
        if self.held[node] or self.is_held(twin):
            return
        self.move(node, twin)
        self.held[node] = True
        self.dragged[self.dragged_count] = node
        self.dragged_count += 1

    cdef void drag_neighbours(self, int node) noexcept nogil:
        """Pair the neighbours of a node with those of its twin, along links of the same kind."""
        cdef int twin = self.system.partner[node]
        cdef bint even_unlike = self.chance(DRAG_UNLIKE)
        cdef Link ours, theirs
        for ours in self.system.links[self.system.first_link[node]:self.system.first_link[node + 1]]:
            if self.held[ours.other] or not may_hold(self.gold.kinds[twin], ours.kind):
                continue
            for theirs in self.gold.links[self.gold.first_link[twin]:self.gold.first_link[twin + 1]]:
                if (
                    ours.kind == theirs.kind
                    and (even_unlike or self.alike[self.cell(ours.other, theirs.other)])
                    and self.system.partner[ours.other] != theirs.other
                ):
                    self.drag(ours.other, theirs.other)

    cdef inline bint is_held(self, int twin) noexcept nogil:
        return self.held[self.gold.partner[twin]]

    cdef inline bint chance(self, int per_cent) noexcept nogil:
        return self.random_below(100) < per_cent

    cdef inline int random_below(self, int limit) noexcept nogil:
        self.random_state = self.random_state * MULTIPLIER + INCREMENT
        return <uint32_t>((self.random_state >> 32) * <uint64_t>limit >> 32)

    # Hill-climbing

    cdef void climb_from_every_node(self) noexcept nogil:
        cdef int node, before = -1
        while self.matches > before:
            before = self.matches
            for node in reversed(range(self.system.node_count)):
                self.unsettle(node)
            self.climb()

    cdef void climb(self) noexcept nogil:
        cdef int node, twin
        while self.unsettled_count:
            node = self.next_unsettled()
            if not self.held[node]:
                twin = self.better_twin(node)
                if twin != NOBODY:
                    self.move(node, twin)

    cdef int better_twin(self, int node) noexcept nogil:
        """The twin to which a move gains most, or NOBODY if none gains anything."""
        cdef int twin, gain, best = NOBODY, best_gain = 0
        cdef size_t word
        cdef uint64_t bits
        self.steps += self.gold.node_count
        for word in range(self.row_words):
            bits = self.candidates[node * self.row_words + word]
            while bits:
                twin = word * WORD + lowest_bit(bits)
                bits &= bits - 1
                gain = self.gain(node, twin) * (1 - self.is_held(twin))
                best = twin if gain > best_gain else best
                best_gain = max(gain, best_gain)
        return best

    cdef inline int gain(self, int node, int twin) noexcept nogil:
        """The change in matches that `move` would make: 0 for the twin that the node has."""
        cdef int old = self.system.partner[node], rival = self.gold.partner[twin]
        cdef int gain = self.worth[self.cell(node, twin)] + self.worth[self.cell(rival, old)]
        gain -= self.worth[self.cell(node, old)] + self.worth[self.cell(rival, twin)]
        if may_hold(self.system.neighbours[rival], node) & may_hold(self.gold.neighbours[old], twin):
            gain += self.mutual_links(node, rival, old, twin)
        return gain

    cdef inline int mutual_links(self, int node, int rival, int old, int twin) noexcept nogil:
        """What the table misses when neighbours swap: it takes a lost link twice, and sees no new one."""
        cdef Link link
        cdef int count = 0
        if degree(&self.system, rival) < degree(&self.system, node):
            node, rival = rival, node
        for link in self.system.links[self.system.first_link[node]:self.system.first_link[node + 1]]:
            if link.other == rival:
                count += has_link(&self.gold, old, link.kind, twin)
                count += has_link(&self.gold, twin, link.kind, old)
        return count

    cdef inline void unsettle(self, int node) noexcept nogil:
        self.unsettled[self.unsettled_count] = node  # it stays there only if it is new
        self.unsettled_count += 1 - self.is_unsettled[node]
        self.is_unsettled[node] = True

    cdef inline int next_unsettled(self) noexcept nogil:
        self.unsettled_count -= 1
        cdef int node = self.unsettled[self.unsettled_count]
        self.is_unsettled[node] = False
        return node

    # The pairing and its table

    cdef void count_single_node_triples(self) noexcept nogil:
        cdef int* first = self.gold.first_triple
        cdef Triple ours, theirs
        for ours in self.system.triples[:self.system.triple_count]:
            if ours.source == ours.target:
                for theirs in self.gold.triples[first[ours.label]:first[ours.label + 1]]:
                    self.add_worth(ours.source, theirs.source, 1)
                    self.alike[self.cell(ours.source, theirs.source)] = True

    cdef void move(self, int node, int twin) noexcept nogil:
        """Pair a node with a twin. The node that had the twin gets this node's old one."""
        cdef int old = self.system.partner[node], rival = self.gold.partner[twin]
        if old == twin:
            return
        self.unpair(node)
        if rival != NOBODY:
            self.unpair(rival)
            self.pair(rival, old)
            self.unsettle(rival)
        self.pair(node, twin)

    cdef inline void pair(self, int node, int twin) noexcept nogil:
        if twin != NOBODY:
            self.matches += self.worth[self.cell(node, twin)]
            self.system.partner[node] = twin
            self.gold.partner[twin] = node
            self.tell_neighbours(node, twin, 1)

    cdef inline void unpair(self, int node) noexcept nogil:
        cdef int twin = self.system.partner[node]
        if twin != NOBODY:
            self.matches -= self.worth[self.cell(node, twin)]
            self.system.partner[node] = NOBODY
            self.gold.partner[twin] = NOBODY
            self.tell_neighbours(node, twin, -1)

    cdef void tell_neighbours(self, int node, int twin, int change) noexcept nogil:
        cdef Link ours, theirs
        self.steps += <int64_t>degree(&self.system, node) * degree(&self.gold, twin)
        if not self.system.kinds[node] & self.gold.kinds[twin]:
            return
        for ours in self.system.links[self.system.first_link[node]:self.system.first_link[node + 1]]:
            if not may_hold(self.gold.kinds[twin], ours.kind):
                continue
            for theirs in self.gold.links[self.gold.first_link[twin]:self.gold.first_link[twin + 1]]:
                if ours.kind == theirs.kind:
                    self.add_worth(ours.other, theirs.other, change)
                    self.unsettle(ours.other)

    cdef inline void add_worth(self, int node, int twin, int change) noexcept nogil:
        cdef int before = self.worth[self.cell(node, twin)], after = before + change
        cdef uint64_t flips = (before == 0) | (after == 0)
        self.worth[self.cell(node, twin)] = after
        self.candidates[node * self.row_words + <size_t>twin // WORD] ^= flips * bit(twin)

    cdef inline Py_ssize_t cell(self, int node, int twin) noexcept nogil:
        return node * self.row_size + twin
