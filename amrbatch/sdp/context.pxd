from libc.stdint cimport uint32_t

from amrbatch.learn.arena cimport Arena

cdef enum:  # in the order of context.TRAITS
    WORD, LEMMA, POS, UPOS, NER, SHAPE, ENDING
    REFERENT, MARKS, CLOSING, CLUSTER_1, CLUSTER_2, CLUSTER_3, REPEATED, OPENING
    ROLESET, FIRST, ASKING
    NEIGHBOURS  # the word, lemma and tag at each of four offsets
    REL = NEIGHBOURS + 12
    OUTER_REL, HEAD_WORD, HEAD_LEMMA, HEAD_POS, HEAD_REL
    MARKER, AUX, VOICE, SUBJECT, DEPENDENTS, PRONOUN, PARTICLE, DETERMINER, HEAD_CLUSTER, INVERTED
    LEFT_WORD, LEFT_POS, RIGHT_WORD, RIGHT_POS
    LEFT_SIBLING_WORD, LEFT_SIBLING_POS, RIGHT_SIBLING_WORD, RIGHT_SIBLING_POS
    WORD_SIZE

cdef enum:  # in the order of context.PAIR_TRAITS
    DIRECTION, DISTANCE, BIN, VERBS, BREAKS, SAME, ROLE
    REL_PATH, POS_PATH, PLAIN_PATH, LEMMA_PATH, STEPS, MENTION_PATH
    PAIR_SIZE


cdef struct Encoded:
    uint32_t traits[WORD_SIZE]
    int head, depth, first_child, next_sibling
    int next_mention  # around the ring of words with the same referent
    int verbs, breaks  # so far
    bint is_conjunct


cdef class Context:
    cdef Arena arena
    cdef readonly int count  # with the root, which is word 0
    cdef Encoded* words
    cdef dict roles  # by predicate * count + argument

    cdef int note_roles(self, arcs, senses) except -1
    cdef int grow_tree(self, words) except -1
    cdef void describe_family(self, int index) noexcept
    cdef void describe_pair(self, int first, int second, uint32_t* values) noexcept
    cdef int describe_path(self, int first, int second, uint32_t* values) noexcept
