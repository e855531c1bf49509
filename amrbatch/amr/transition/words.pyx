"""A sentence as integers: the one time that its strings are looked at."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

from amrbatch.amr.transition.candidates cimport Candidates
from amrbatch.amr.transition.tree cimport NONE
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text, number

from amrbatch.amr.align.english import PRONOUN_OF
from amrbatch.amr.transition.lexicon import class_key, deprel_key, lemma_key
from amrbatch.sdp.context import shape_of

TRAITS = (
    "word", "lemma", "pos", "upos", "ner", "dl", "marker", "prefix", "suffix", "comparator", "negation",
    "brown4", "brown6", "brown10", "brown20", "shape", "ending", "repeated", "aux", "subject", "dependents",
    "marks", "closing", "previous", "next",
)
MAX_WORDS = 5000  # nodes are numbered in 16 bits
MOST_PAIRS = 4096
FIXED_TRAITS = ("", "yes")

cdef tuple BROWN_CUTS = (4, 6, 10, 20)
cdef dict REFERENTS = PRONOUN_OF
cdef uint32_t NOTHING = hash_text(FIXED_TRAITS[0])
cdef uint32_t YES = hash_text(FIXED_TRAITS[1])


cdef class Words:
    """`clusters` maps words in lower case to their Brown paths."""

    def __cinit__(self, words, Candidates candidates not None, clusters):
        if not 0 < len(words) <= MAX_WORDS:
            raise ValueError(f"a sentence has 1 to {MAX_WORDS} words, not {len(words)}")
        self.count = len(words)
        self.heads = <int*>PyMem_Calloc(self.count, sizeof(int))
        self.items = <Encoded*>PyMem_Calloc(self.count, sizeof(Encoded))
        self.pair_mask = (1 << min(int(self.count * self.count), MOST_PAIRS - 1).bit_length()) - 1
        self.pairs = <Pair*>PyMem_Calloc(self.pair_mask + 1, sizeof(Pair))
        if self.heads == NULL or self.items == NULL or self.pairs == NULL:
            raise MemoryError
        cdef int index
        cdef set seen = set()
        for index, word in enumerate(words):
            self.heads[index] = word.head
            encode_word(&self.items[index], word, clusters, seen)
            self.items[index].lemma_entry = candidates.entry(lemma_key(word))
            self.items[index].class_entry = candidates.entry(class_key(word))
            self.items[index].deprel_entry = candidates.entry(deprel_key(word))
        self.measure_depths()
        for index, word in enumerate(words):
            if index > 0:
                self.items[index].traits[<int>T_PREVIOUS] = self.items[index - 1].traits[<int>T_WORD]
                self.items[index - 1].traits[<int>T_NEXT] = self.items[index].traits[<int>T_WORD]
            if word.head != NONE:
                tell_head(self.items[self.heads[index]].traits, self.items[index].traits, word.deprel)

    def __dealloc__(self):
        PyMem_Free(self.heads)
        PyMem_Free(self.items)
        PyMem_Free(self.pairs)

    cdef int measure_depths(self) except -1:
        """Also makes sure that the heads form one tree."""
        cdef int index, above, roots = 0
        for index in range(self.count):
            above = self.heads[index]
            roots += above == NONE
            while above != NONE:
                if not 0 <= above < self.count or self.items[index].depth == self.count:
                    raise ValueError("the words' heads do not form a tree")
                self.items[index].depth += 1
                above = self.heads[above]
        if roots != 1:
            raise ValueError(f"the words' tree has {roots} roots")
        return 0


cdef int encode_word(Encoded* encoded, word, clusters, set seen) except -1:
    cdef uint32_t* traits = encoded.traits
    cdef str text = word.text, lemma = word.lemma
    cdef str form = text.lower()
    encoded.verb = hash_text(lemma + "-01")
    traits[<int>T_WORD] = hash_text(form)
    traits[<int>T_LEMMA] = hash_text(lemma)
    traits[<int>T_POS] = hash_text(word.xpos)
    traits[<int>T_UPOS] = hash_text(word.upos)
    traits[<int>T_NER] = hash_text(word.entity)
    traits[<int>T_DL] = hash_text(word.deprel)
    traits[<int>T_MARKS] = hash_text(word.marks)
    traits[<int>T_CLOSING] = hash_text(word.closing)
    traits[<int>T_SHAPE] = hash_text(shape_of(text))
    traits[<int>T_ENDING] = hash_text(form[max(len(form) - 3, 0):])
    traits[<int>T_COMPARATOR] = YES if form.endswith(("er", "est")) else ABSENT
    traits[<int>T_NEGATION] = YES if form.startswith(("un", "in", "il", "anti")) else ABSENT
    if "-" in form:
        traits[<int>T_PREFIX] = hash_text(form.partition("-")[0])
        traits[<int>T_SUFFIX] = hash_text(form.rpartition("-")[2])
    cdef str path = clusters.get(form)
    cdef int cut
    if path is not None:
        for cut in range(len(BROWN_CUTS)):
            traits[<int>T_BROWN_4 + cut] = hash_text(path[:BROWN_CUTS[cut]])
    referent = REFERENTS.get(form, lemma)
    traits[<int>T_REPEATED] = YES if referent in seen else NOTHING
    seen.add(referent)
    traits[<int>T_MARKER] = traits[<int>T_AUX] = traits[<int>T_SUBJECT] = NOTHING
    traits[<int>T_PREVIOUS] = traits[<int>T_NEXT] = NOTHING
    traits[<int>T_DEPENDENTS] = number(0)
    return 0


cdef dict DEPENDENT_BITS = {
    deprel: 1 << bit for bit, deprel in enumerate(("obj", "iobj", "ccomp", "xcomp", "cop", "conj", "cc"))
}


cdef int tell_head(uint32_t* head, const uint32_t* dependent, str deprel) except -1:
    """In Universal Dependencies function words are leaves, which are gone when their head needs them."""
    if deprel == "case" or deprel == "mark":
        head[<int>T_MARKER] = joined(head[<int>T_MARKER], dependent[<int>T_WORD])
    elif deprel.startswith("aux") or deprel == "cop":
        head[<int>T_AUX] = joined(head[<int>T_AUX], dependent[<int>T_LEMMA])
    elif deprel.startswith(("nsubj", "csubj", "expl")):
        head[<int>T_SUBJECT] = dependent[<int>T_DL]
    head[<int>T_DEPENDENTS] |= <uint32_t>DEPENDENT_BITS.get(deprel, 0)
    return 0


cdef inline uint32_t joined(uint32_t before, uint32_t word) noexcept:
    return word if before == NOTHING else combine(before, word)
