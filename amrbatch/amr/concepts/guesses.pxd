cimport cython


@cython.final
cdef class Guesser:
    cdef object lexicon
    cdef dict stems, aliases, phrases
    cdef dict senses  # of each stem
    cdef dict by_start  # the stems, by their first letters

    cdef list frames_of(self, str stem)
    cdef list guesses(self, str text, str lemma, str upos, str entity, without)
    cdef list frames(self, str form, str lemma, str upos)
    cdef list derived(self, str lemma, str upos, without)
    cdef list nearest_verb(self, str lemma)
