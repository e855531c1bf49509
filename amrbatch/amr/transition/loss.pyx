"""Naive Smatch (section 4.4): Smatch without the search for a mapping.

Each graph is a list of its node labels, its node-edge-node labels, and the node-edge and edge-node halves of
those. A mistake is an entry that is in one list only.
As in Smatch, an inverse role counts as the plain one, and so the top of the graph is an entry too.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

from amrbatch.amr.transition.actions cimport LEMMA
from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport NONE, PENDING, Node, Tree, node_at
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text

from amrbatch.amr.triples import plain_direction

cdef uint32_t TOP = hash_text("TOP")


cdef class NaiveSmatch:
    """`labels` has the plain label of each gold node, and `edges` are all its edges, the reentrant too."""

    def __cinit__(self, System system not None, labels, edges):
        self.system = system
        self.mask = (1 << (2 * (1 + len(labels) + 3 * len(edges))).bit_length()) - 1
        self.buckets = <Bucket*>PyMem_Calloc(self.mask + 1, sizeof(Bucket))
        if self.buckets == NULL:
            raise MemoryError
        self.is_gold = True
        self.count(combine(TOP, hash_text(labels[0])))
        concepts = [hash_text(label) for label in labels]
        for concept in concepts:
            self.count(concept)
        for source, role, target in edges:
            relation, is_inverse = plain_direction(role)
            self.count_edge(concepts[source], hash_text(relation), concepts[target], is_inverse)
        self.is_gold = False

    def __dealloc__(self):
        PyMem_Free(self.buckets)

    cdef int count_mistakes(self, const Tree* tree) noexcept:
        cdef uint32_t place
        for place in range(self.mask + 1):
            self.buckets[place].left = self.buckets[place].gold
        self.mistakes = self.n_gold
        self.count(combine(TOP, self.concept_at(tree, tree.root)))
        self.count(self.concept_at(tree, tree.root))

        cdef const Node* node
        cdef int index, role
        for index in range(tree.size):
            node = node_at(tree, index)
            if node.parent != NONE:
                role = self.system.default_role(tree, index) if node.role == PENDING else node.role
                self.count(self.concept_at(tree, index))
                self.count_edge(
                    self.concept_at(tree, node.parent),
                    self.system.candidates.relations[role],
                    self.concept_at(tree, index),
                    self.system.candidates.is_inverse[role],
                )
        return self.mistakes

    cdef uint32_t concept_at(self, const Tree* tree, int index) noexcept:
        cdef uint32_t concept = node_at(tree, index).concept
        return self.system.concept_of(tree, index, LEMMA) if concept == ABSENT else concept

    cdef void count_edge(self, uint32_t source, uint32_t relation, uint32_t target, bint is_inverse) noexcept:
        if is_inverse:
            source, target = target, source
        self.count(combine(source, relation))
        self.count(combine(relation, target))
        self.count(combine(combine(source, relation), target))

    cdef void count(self, uint32_t entry) noexcept:
        cdef uint32_t place = entry & self.mask
        while self.buckets[place].entry != entry and self.buckets[place].entry != ABSENT:
            place = (place + 1) & self.mask
        cdef Bucket* bucket = &self.buckets[place]
        if self.is_gold:
            bucket.entry = entry
            bucket.gold += 1
            self.n_gold += 1
        elif bucket.left > 0:
            bucket.left -= 1
            self.mistakes -= 1
        else:
            self.mistakes += 1
