"""What arcs may join: the words of a sentence, or concepts that stand on them. Node 0 is the dummy root."""

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from amrbatch.sdp.context cimport Context

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(uint64_t bits) nogil

OWN_TRAITS = ("concept", "kind", "place", "fragment", "frame", "core", "source", "share", "count", "length")
MAX_LABELS = MOST_LABELS
assert len(OWN_TRAITS) == OWN_SIZE


def label_set(labels):
    """Numbers of labels, as a `Profile` holds them."""
    return packed_labels(label_bits(labels))


def label_bits(labels):
    """An integer with a bit for each."""
    return sum({1 << label for label in labels})


def packed_labels(bits):
    """From `label_bits` to a `label_set`."""
    return bits.to_bytes(MOST_LABELS // 8, "little")


cdef void read_labels(uint64_t* into, bytes labels) noexcept:
    cdef int index
    for index in range(min(len(labels), MOST_LABELS // 8)):
        into[index // 8] |= <uint64_t>(<const uint8_t*>labels)[index] << 8 * (index % 8)


cdef class Nodes:
    """Each node is a word from 0, a piece and a `Profile`. No arc joins two nodes of one piece."""

    def __cinit__(self, Context context not None, nodes):
        cdef Node* node
        cdef int index, trait
        self.context, self.count = context, len(nodes) + 1
        self.items = <Node*>context.arena.take(self.count, sizeof(Node))
        self.items[0].piece, self.items[0].outgoing[0] = -1, 1 << TOP
        for trait in range(OWN_SIZE):
            self.items[0].traits[trait] = context.words[0].traits[0]
        for index in range(1, self.count):
            node = &self.items[index]
            word, node.piece, (outgoing, incoming, traits, senses) = nodes[index - 1]
            node.word, node.n_senses = word + 1, len(senses)
            if not 0 < node.word < context.count or not 0 <= node.piece < self.count:
                raise ValueError("a node's word or piece is out of range")
            read_labels(node.outgoing, outgoing)
            read_labels(node.incoming, incoming)
            for trait in range(min(len(traits), OWN_SIZE)):
                node.traits[trait] = traits[trait]
            node.senses = <uint32_t*>context.arena.take(node.n_senses, sizeof(uint32_t))
            for trait in range(node.n_senses):
                node.senses[trait] = senses[trait]

    cdef bint is_leaf(self, int node) noexcept:
        cdef int index
        for index in range(LABEL_WORDS):
            if self.items[node].outgoing[index]:
                return False
        return True

    cdef bint may_link(self, int predicate, int argument) noexcept:
        cdef uint64_t common = 0
        cdef int index
        for index in range(LABEL_WORDS):
            common |= self.items[predicate].outgoing[index] & self.items[argument].incoming[index]
        return common != 0 and self.items[predicate].piece != self.items[argument].piece

    cdef int labels_of(self, int predicate, int argument, uint8_t* labels) noexcept:
        """Write the labels that an arc may have, in order, and return their number."""
        cdef uint64_t common
        cdef int index, count = 0
        for index in range(LABEL_WORDS):
            common = self.items[predicate].outgoing[index] & self.items[argument].incoming[index]
            while common:
                labels[count] = 64 * index + lowest_bit(common)
                common &= common - 1
                count += 1
        return count
