"""The two sides of a Smatch search: each graph's triples as integers, indexed by label and by node."""

from libc.stdint cimport uint64_t

from amrbatch.learn.arena cimport Arena


cdef int index_sides(Side* system, Side* gold, Arena arena, list ours, list theirs) except -1:
    """Fill in both sides from their triples, with no node paired. Returns the number of labels."""
    cdef dict labels = {}
    cdef Triple* system_triples = number_triples(arena, ours, labels)
    cdef Triple* gold_triples = number_triples(arena, theirs, labels)
    build_side(system, arena, system_triples, len(ours), len(labels))
    build_side(gold, arena, gold_triples, len(theirs), len(labels))
    return len(labels)


cdef Triple* number_triples(Arena arena, list triples, dict labels) except NULL:
    """Copy triples, with numbers for their labels, and with their nodes numbered from 0 without gaps."""
    cdef Triple* numbered = <Triple*>arena.take(len(triples), sizeof(Triple))
    cdef dict nodes = {}
    cdef int index
    for index in range(len(triples)):
        label, source, target = triples[index]
        numbered[index].label = labels.setdefault(label, len(labels))
        numbered[index].source = nodes.setdefault(source, len(nodes))
        numbered[index].target = nodes.setdefault(target, len(nodes))
    return numbered


cdef void build_side(Side* side, Arena arena, const Triple* triples, int count, int label_count) except *:
    cdef int index
    side.triple_count = count
    side.node_count = 0
    for index in range(count):
        side.node_count = max(side.node_count, triples[index].source + 1, triples[index].target + 1)
    side.triples = <Triple*>arena.take(count, sizeof(Triple))
    side.first_triple = <int*>arena.take(label_count + 1, sizeof(int))
    side.links = <Link*>arena.take(2 * <size_t>count, sizeof(Link))
    side.first_link = <int*>arena.take(side.node_count + 1, sizeof(int))
    side.partner = <int*>arena.take(side.node_count, sizeof(int))
    side.neighbours = <uint64_t*>arena.take(side.node_count + 1, sizeof(uint64_t)) + 1
    side.kinds = <uint64_t*>arena.take(side.node_count, sizeof(uint64_t))
    for index in range(side.node_count):
        side.partner[index] = NOBODY
    sort_by_label(side, triples, label_count)
    link_nodes(side)


cdef void sort_by_label(Side* side, const Triple* triples, int label_count) noexcept nogil:
    cdef int index
    for index in range(side.triple_count):
        side.first_triple[triples[index].label] += 1
    accumulate(side.first_triple, label_count + 1)
    for index in reversed(range(side.triple_count)):
        side.first_triple[triples[index].label] -= 1
        side.triples[side.first_triple[triples[index].label]] = triples[index]


cdef void link_nodes(Side* side) noexcept nogil:
    cdef Triple triple
    for triple in side.triples[:side.triple_count]:
        if triple.source != triple.target:
            side.first_link[triple.source] += 1
            side.first_link[triple.target] += 1
    accumulate(side.first_link, side.node_count + 1)
    for triple in side.triples[:side.triple_count]:
        if triple.source != triple.target:
            add_link(side, triple.source, 2 * triple.label, triple.target)
            add_link(side, triple.target, 2 * triple.label + 1, triple.source)


cdef inline void add_link(Side* side, int node, int kind, int other) noexcept nogil:
    side.first_link[node] -= 1
    side.links[side.first_link[node]].kind = kind
    side.links[side.first_link[node]].other = other
    side.neighbours[node] |= bit(other)
    side.kinds[node] |= bit(kind)


cdef void accumulate(int* counts, int size) noexcept nogil:
    cdef int index
    for index in range(1, size):
        counts[index] += counts[index - 1]
