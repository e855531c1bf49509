from libc.stdint cimport uint32_t

cdef enum Trait:  # what a word has before parsing starts, in the order of TRAITS in words.pyx
    T_WORD
    T_LEMMA
    T_POS
    T_UPOS
    T_NER
    T_DL
    T_MARKER
    T_PREFIX
    T_SUFFIX
    T_COMPARATOR
    T_NEGATION
    T_BROWN_4
    T_BROWN_6
    T_BROWN_10
    T_BROWN_20
    T_SHAPE
    T_ENDING
    T_REPEATED
    T_AUX
    T_SUBJECT
    T_DEPENDENTS
    T_MARKS
    T_CLOSING
    T_PREVIOUS
    T_NEXT
    N_TRAITS


cdef struct Encoded:
    uint32_t traits[<int>N_TRAITS]
    uint32_t verb  # the hash of its concept as VERB
    int depth
    int lemma_entry
    int class_entry
    int deprel_entry


cdef enum:  # what two words have
    P_PATH
    P_DL_PATH
    P_POS_PATH
    P_NER_PATH
    P_DISTANCE
    PAIR_SIZE


cdef struct Pair:
    uint32_t key  # 0 until it is filled
    uint32_t values[PAIR_SIZE]


cdef class Words:
    cdef int count
    cdef int* heads
    cdef Encoded* items
    cdef Pair* pairs  # those that features have asked about, each by the low bits of its key
    cdef uint32_t pair_mask

    cdef int measure_depths(self) except -1
