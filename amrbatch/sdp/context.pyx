"""A sentence as integers: the traits of each word, and of any pair of words. Word 0 is the dummy root."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport abs

from amrbatch.learn.arena cimport Arena
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text, number

_LINEAR = (
    "word lemma pos upos ner shape ending referent marks closing cluster1 cluster2 cluster3 repeated opening "
    "roleset first asking word-2 lemma-2 pos-2 word-1 lemma-1 pos-1 word1 lemma1 pos1 word2 lemma2 pos2"
).split()
_SYNTACTIC = (
    "rel outer_rel head_word head_lemma head_pos head_rel "
    "marker aux voice subject dependents pronoun particle determiner head_cluster inverted "
    "left_word left_pos right_word right_pos left_sibling_word left_sibling_pos "
    "right_sibling_word right_sibling_pos"
).split()
_PATHS = "rel_path pos_path plain_path lemma_path steps mention_path".split()
TRAITS = (*_LINEAR, *_SYNTACTIC)
PAIR_TRAITS = ("direction", "distance", "bin", "verbs", "breaks", "same", "role", *_PATHS)
SYNTACTIC = frozenset(_SYNTACTIC + _PATHS)
assert len(TRAITS) == WORD_SIZE and len(PAIR_TRAITS) == PAIR_SIZE

cdef enum:
    FAR = 40  # words
    LONGEST_PATH = 7  # longer ones are all alike
    MOST_MENTIONS = 6

cdef uint32_t NOTHING = hash_text("")
cdef uint32_t ROOT = hash_text("the root")
cdef uint32_t PASSIVE = hash_text("passive")
cdef uint32_t ACTIVE = hash_text("active")
cdef tuple CLUSTER_CUTS = (5, 8, 12)
cdef dict DEPENDENT_BITS = {
    deprel: 1 << bit for bit, deprel in enumerate(("obj", "iobj", "ccomp", "xcomp", "cop", "conj", "cc"))
}


cdef class Context:
    """`words` have the fields of a `Token`. `notes` may have each one's referent, marks, closing and cluster.

    `roles` may have what another parser found: a `SemanticGraph`'s arcs and its senses.
    """

    def __cinit__(self, words, notes=None, roles=None):
        cdef int index, trait
        cdef Encoded* word
        self.arena, self.count = Arena(), len(words) + 1
        self.words = <Encoded*>self.arena.take(self.count, sizeof(Encoded))
        for trait in range(WORD_SIZE):
            self.words[0].traits[trait] = ROOT
        cdef dict last_mention = {}
        cdef uint32_t asking = number(any([given.xpos.startswith("W") for given in words]))
        for index in range(1, self.count):
            given, word = words[index - 1], &self.words[index]
            encode_word(word, given, (given.lemma, "", "", "") if notes is None else notes[index - 1])
            word.verbs += self.words[index - 1].verbs
            word.breaks += self.words[index - 1].breaks
            word.traits[<int>OPENING] = self.words[1].traits[<int>POS]
            word.traits[<int>FIRST] = self.words[1].traits[<int>LEMMA]
            word.traits[<int>ASKING] = asking
            word.next_mention = index
            if (before := last_mention.get(word.traits[<int>REFERENT])) is not None:
                word.next_mention = self.words[<int>before].next_mention
                self.words[<int>before].next_mention = index
            word.traits[<int>REPEATED] = number(before is not None)
            last_mention[word.traits[<int>REFERENT]] = index
        self.grow_tree(words)
        for index in range(1, self.count):
            describe_neighbours(self.words, index, self.count)
            tell_head(&self.words[self.words[index].head], &self.words[index], words[index - 1])
        for index in range(self.count):
            self.describe_family(index)
        if roles is not None:
            self.note_roles(roles[0], roles[1])

    cdef int note_roles(self, arcs, senses) except -1:
        cdef int index
        self.roles = {}
        for predicate, argument, label in arcs:
            self.roles.setdefault(argument * self.count + predicate, hash_text(f"{label}-of"))
            self.roles[predicate * self.count + argument] = hash_text(label)
        for index in range(1, self.count):
            self.words[index].traits[<int>ROLESET] = NOTHING
        for index, sense in senses:
            self.words[<int>range(self.count)[index]].traits[<int>ROLESET] = hash_text(sense[len(sense) - 2:])
        return 0

    cdef int grow_tree(self, words) except -1:
        cdef int index, head
        for index in range(self.count - 1, 0, -1):
            head = words[index - 1].head + 1
            if not 0 <= head < self.count:
                raise ValueError("a word's head is not in the sentence")
            self.words[index].head, self.words[index].next_sibling = head, self.words[head].first_child
            self.words[head].first_child = index
        for index in range(1, self.count):
            head = index
            while head:
                self.words[index].depth += 1
                head = self.words[head].head
                if self.words[index].depth == self.count:
                    raise ValueError("the words' heads do not form a tree")
        return 0

    cdef void describe_family(self, int index) noexcept:
        """What a word's dependents learn of it and of each other, and it of the outermost ones."""
        cdef uint32_t* head = self.words[index].traits
        cdef uint32_t* traits
        cdef int outer, before = 0, child = self.words[index].first_child
        while child:
            traits = self.words[child].traits
            traits[<int>HEAD_WORD], traits[<int>HEAD_LEMMA] = head[<int>WORD], head[<int>LEMMA]
            traits[<int>HEAD_POS], traits[<int>HEAD_REL] = head[<int>POS], head[<int>REL]
            traits[<int>HEAD_CLUSTER] = head[<int>CLUSTER_2]
            outer = index if self.words[child].is_conjunct else child
            traits[<int>OUTER_REL] = self.words[outer].traits[<int>REL]
            if before:
                copy_word_and_tag(self.words[before].traits, traits + <int>LEFT_SIBLING_WORD)
                copy_word_and_tag(traits, self.words[before].traits + <int>RIGHT_SIBLING_WORD)
            elif child < index:
                copy_word_and_tag(traits, head + <int>LEFT_WORD)
            if child > index > 0:
                copy_word_and_tag(traits, head + <int>RIGHT_WORD)
            before, child = child, self.words[child].next_sibling

    cdef void describe_pair(self, int first, int second, uint32_t* values) noexcept:
        cdef const Encoded* left = &self.words[min(first, second)]
        cdef const Encoded* right = &self.words[max(first, second)]
        cdef const Encoded* inner = &self.words[max(max(first, second) - 1, min(first, second))]
        cdef int length = abs(second - first), sign = 2 if first == 0 else (second > first) - (second < first)
        values[<int>DIRECTION] = number(sign)
        values[<int>DISTANCE] = combine(sign, min(length, <int>FAR))
        length = length if length < 6 else 6 + (length > 10) + (length > 20) + (length > FAR)
        values[<int>BIN] = combine(sign, length)
        values[<int>VERBS] = number(min(inner.verbs - left.verbs, 2))
        values[<int>BREAKS] = number(min(inner.breaks - left.breaks, 2))
        values[<int>SAME] = number(left.traits[<int>REFERENT] == right.traits[<int>REFERENT])
        values[<int>ROLE] = ABSENT
        if self.roles is not None:
            values[<int>ROLE] = self.roles.get(first * self.count + second, NOTHING)

        # A later mention has no node of its own, so its path speaks for the first one.
        cdef uint32_t other[PAIR_SIZE]
        cdef int mention = self.words[second].next_mention
        cdef int shortest = self.describe_path(first, second, values)
        values[<int>MENTION_PATH] = values[<int>PLAIN_PATH]
        for _ in range(MOST_MENTIONS):
            if mention == second:
                break
            length = self.describe_path(first, mention, other)
            if 0 < length < shortest:
                shortest, values[<int>MENTION_PATH] = length, other[<int>PLAIN_PATH]
            mention = self.words[mention].next_mention

    cdef int describe_path(self, int first, int second, uint32_t* values) noexcept:
        """Up from each word to their common ancestor; returns the length. A plain path has no conjuncts."""
        cdef uint32_t rels[2]
        cdef uint32_t tags[2]
        cdef uint32_t plain[2]
        cdef uint32_t lemmas = 0
        cdef int[2] at = [first, second], steps = [0, 0]
        cdef const Encoded* word
        cdef int side
        rels[0] = rels[1] = tags[0] = tags[1] = plain[0] = plain[1] = 0
        while at[0] != at[1]:
            if steps[0] + steps[1] == LONGEST_PATH:
                for side in range(<int>REL_PATH, <int>STEPS + 1):
                    values[side] = NOTHING
                return LONGEST_PATH + 1
            side = self.words[at[1]].depth > self.words[at[0]].depth
            word = &self.words[at[side]]
            rels[side] = extended(rels[side], word.traits[<int>REL])
            tags[side] = extended(tags[side], word.traits[<int>UPOS])
            if not word.is_conjunct:
                plain[side] = extended(plain[side], word.traits[<int>REL])
            if steps[side]:
                lemmas += word.traits[<int>LEMMA]
            steps[side] += 1
            at[side] = word.head
        word = &self.words[at[0]]
        values[<int>REL_PATH] = combine(rels[0], rels[1])
        values[<int>POS_PATH] = combine(extended(tags[0], word.traits[<int>UPOS]), tags[1])
        values[<int>PLAIN_PATH] = (
            combine(plain[0], plain[1]) if plain[0] or plain[1] else values[<int>REL_PATH]
        )
        if steps[0] and steps[1]:
            lemmas += word.traits[<int>LEMMA]
        values[<int>LEMMA_PATH] = combine(values[<int>REL_PATH], lemmas) if lemmas else ABSENT
        values[<int>STEPS] = combine(steps[0], steps[1])
        return steps[0] + steps[1]


cdef inline uint32_t extended(uint32_t path, uint32_t step) noexcept:
    return (path ^ step) * 0x9E3779B1U


cdef inline void copy_word_and_tag(const uint32_t* traits, uint32_t* into) noexcept:
    into[0], into[1] = traits[<int>WORD], traits[<int>POS]


cdef int encode_word(Encoded* word, given, tuple note) except -1:
    cdef uint32_t* traits = word.traits
    cdef str referent, marks, closing, cluster, text = given.text, upos = given.upos, deprel = given.deprel
    cdef str form = text.lower()
    cdef int trait
    referent, marks, closing, cluster = note
    for trait in range(WORD_SIZE):
        traits[trait] = NOTHING
    traits[<int>WORD], traits[<int>LEMMA] = hash_text(form), hash_text(given.lemma)
    traits[<int>POS], traits[<int>UPOS] = hash_text(given.xpos), hash_text(upos)
    traits[<int>NER], traits[<int>REL] = hash_text(given.entity), hash_text(deprel)
    traits[<int>SHAPE] = hash_text(shape_of(text))
    traits[<int>ENDING] = hash_text(form[max(len(form) - 3, 0):])
    traits[<int>REFERENT], traits[<int>MARKS] = hash_text(referent), hash_text(marks)
    traits[<int>CLOSING] = hash_text(closing)
    for trait in range(len(CLUSTER_CUTS)):
        traits[CLUSTER_1 + trait] = hash_text(cluster[:CLUSTER_CUTS[trait]]) if cluster else ABSENT
    traits[<int>DEPENDENTS], traits[<int>ROLESET] = number(0), ABSENT
    word.verbs, word.breaks, word.is_conjunct = upos == "VERB", upos in ("PUNCT", "CCONJ"), deprel == "conj"
    if word.verbs:
        traits[<int>VOICE] = PASSIVE if given.xpos == "VBN" else ACTIVE
    return 0


cpdef str shape_of(str text):
    if text.isdigit():
        return "9" * min(len(text), 5)
    if text[:1].isupper():
        return "AA" if len(text) > 1 and text.isupper() else "Aa"
    return "a" if text.isalpha() else "a9"


cdef void describe_neighbours(Encoded* words, int index, int count) noexcept:
    cdef uint32_t* into = words[index].traits + <int>NEIGHBOURS
    cdef int other
    for other in range(index - 2, index + 3):
        if other != index:
            if 0 < other < count:
                into[0], into[1] = words[other].traits[<int>WORD], words[other].traits[<int>LEMMA]
                into[2] = words[other].traits[<int>POS]
            into += 3


cdef int tell_head(Encoded* encoded, const Encoded* dependent, given) except -1:
    """The function words of a head. A participle is passive unless it has the auxiliary "have" alone."""
    cdef uint32_t* head = encoded.traits
    cdef const uint32_t* traits = &dependent.traits[0]
    cdef str deprel = given.deprel
    if encoded.depth == 0:
        return 0
    if deprel == "case" or deprel == "mark":
        head[<int>MARKER] = joined(head[<int>MARKER], traits[<int>WORD])
    elif deprel.startswith("aux") or deprel == "cop":
        head[<int>AUX] = joined(head[<int>AUX], traits[<int>LEMMA])
        if encoded.traits[<int>VOICE] != NOTHING and (deprel == "aux:pass" or given.lemma == "have"):
            head[<int>VOICE] = PASSIVE if deprel == "aux:pass" else ACTIVE
    elif deprel.startswith(("nsubj", "csubj", "expl")):
        head[<int>SUBJECT] = traits[<int>REL]
        head[<int>INVERTED] = number((head[<int>AUX] != NOTHING) + 2 * (dependent > encoded))
    elif deprel == "compound:prt":
        head[<int>PARTICLE] = traits[<int>WORD]
    elif deprel == "det":
        head[<int>DETERMINER] = traits[<int>LEMMA]
    if given.upos == "PRON" and head[<int>PRONOUN] == NOTHING:
        head[<int>PRONOUN] = combine(traits[<int>REL], traits[<int>REFERENT])
    head[<int>DEPENDENTS] |= <uint32_t>DEPENDENT_BITS.get(deprel, 0)
    return 0


cdef inline uint32_t joined(uint32_t before, uint32_t word) noexcept:
    return word if before == NOTHING else combine(before, word)
