"""What the dependency parser sees of a state. An atom is `place.fact`, or a fact of the whole state.

    s0, s1, s2      the stack from its top
    b0 to b3        the buffer
    h               the head of the arc that waits for its label; s0 is the dependent
    Xl, Xl2, Xr     the leftmost, second leftmost and rightmost dependent of X so far
    Xp, Xn          the previous and the next word in the sentence
    Xg              the head of X in the guide: another parser's tree (Nivre and McDonald 2008)
    verb            the first verb after b0
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport SHARED, Choices
from amrbatch.learn.hashing cimport hash_text, number
from amrbatch.learn.templates cimport Templates
from amrbatch.text.learned.hybrid cimport (NO_WORD, SHIFT, Arc, ArcHybrid, Configuration, Node, Tree,
                                           nodes_of)
from amrbatch.text.learned.words cimport (LEMMA, NOTHING, SHAPE, SUFFIX3, TAGS, UPOS, WORD, XPOS, Words,
                                          bucket, row_of)

cdef enum:  # the places
    S0, S1, S2, B0, B1, B2, B3, H, HL, HL2, HR, HP, HN
    S0L, S0L2, S0R, S0R2, S1L, S1R, S1R2, B0L, B0L2, S0P, S0N, S1P, S1N, B0P, S0G, B0G, VERB
    N_PLACES

PLACES = {
    "s0": S0, "s1": S1, "s2": S2, "b0": B0, "b1": B1, "b2": B2, "b3": B3,
    "h": H, "hl": HL, "hl2": HL2, "hr": HR, "hp": HP, "hn": HN,
    "s0l": S0L, "s0l2": S0L2, "s0r": S0R, "s0r2": S0R2, "s1l": S1L, "s1r": S1R, "s1r2": S1R2,
    "b0l": B0L, "b0l2": B0L2, "s0p": S0P, "s0n": S0N, "s1p": S1P, "s1n": S1N, "b0p": B0P,
    "s0g": S0G, "b0g": B0G, "verb": VERB,
}

cdef enum:  # the facts of a place
    F_WORD, F_LEMMA, F_UPOS, F_XPOS, F_SUFFIX, F_SHAPE, F_TAGS
    F_LABEL, F_MARKER, F_LEFTS, F_RIGHTS, F_N_LEFT, F_N_RIGHT
    F_GUIDE_LABEL, F_GUIDE_HEAD, F_GUIDE_WAITS
    N_FACTS

FACTS = {
    "word": F_WORD, "lemma": F_LEMMA, "upos": F_UPOS, "xpos": F_XPOS, "suffix": F_SUFFIX, "shape": F_SHAPE,
    "tags": F_TAGS, "label": F_LABEL, "marker": F_MARKER, "lefts": F_LEFTS, "rights": F_RIGHTS,
    "n_left": F_N_LEFT, "n_right": F_N_RIGHT,
    "guide_label": F_GUIDE_LABEL, "guide_head": F_GUIDE_HEAD, "guide_waits": F_GUIDE_WAITS,
}

cdef enum:
    AHEAD = N_PLACES * N_FACTS  # from s0 to b0
    BEHIND  # from s1 to s0
    LENGTH  # from s0 to h
    MARKS_AHEAD  # the punctuation marks over those stretches
    MARKS_BEHIND
    TO_VERB
    MARKS_TO_VERB
    DEPTH
    REMAINING
    N_ATOMS

ATOMS = {
    f"{place}.{fact}": row * N_FACTS + column
    for place, row in PLACES.items()
    for fact, column in FACTS.items()
} | {
    "ahead": AHEAD, "behind": BEHIND, "length": LENGTH, "marks_ahead": MARKS_AHEAD,
    "marks_behind": MARKS_BEHIND, "to_verb": TO_VERB, "marks_to_verb": MARKS_TO_VERB, "depth": DEPTH,
    "remaining": REMAINING,
}

cdef enum Whereabouts:
    IS_ROOT, AT_S0, AT_S1, AT_B0, LATER, DEEPER, GONE

cdef enum:
    MANY = 3

cdef uint32_t PUNCT_TAG = hash_text("PUNCT"), VERB_TAG = hash_text("VERB"), AUX_TAG = hash_text("AUX")


cdef struct Landmarks:
    int marks_before
    int next_verb


cdef struct Places:
    int count
    int items[N_PLACES]


cdef class ParserTemplates(Templates):
    """Compiled against ATOMS. Templates read few of the atoms, so a state is described only where they do."""

    cdef Places of_words, of_nodes, of_guide  # the places at which each kind of fact is read

    def __cinit__(self, *_):
        read = {atom for own in self.atoms for atom in own}
        self.of_words = places_read(read, F_WORD, F_TAGS)
        self.of_nodes = places_read(read, F_LABEL, F_N_RIGHT)
        self.of_guide = places_read(read, F_GUIDE_LABEL, F_GUIDE_WAITS)


cdef Places places_read(set atoms, int first_fact, int last_fact) except *:
    cdef Places places
    cdef int place
    places.count = 0
    for place in range(N_PLACES):
        if not atoms.isdisjoint(range(place * N_FACTS + first_fact, place * N_FACTS + last_fact + 1)):
            places.items[places.count] = place
            places.count += 1
    return places


cdef class Parsing(ArcHybrid):
    cdef ParserTemplates move_templates, label_templates
    cdef Tree guide
    cdef Landmarks* landmarks

    def __cinit__(self, Words words not None, bytes markers, Tree gold, Tree guide,
                  ParserTemplates move_templates not None, ParserTemplates label_templates not None):
        if guide is not None and guide.count != words.count:
            raise ValueError(f"a guide of {guide.count} words for a sentence of {words.count}")
        self.guide, self.move_templates, self.label_templates = guide, move_templates, label_templates
        self.landmarks = <Landmarks*>PyMem_Calloc(words.count + 1, sizeof(Landmarks))
        if self.landmarks == NULL:
            raise MemoryError
        cdef int word, verb = NO_WORD
        for word in range(words.count):
            self.landmarks[word + 1].marks_before = (
                self.landmarks[word].marks_before + (row_of(words, word)[UPOS] == PUNCT_TAG)
            )
        for word in range(words.count - 1, -1, -1):
            self.landmarks[word].next_verb = verb
            if row_of(words, word)[UPOS] in (VERB_TAG, AUX_TAG):
                verb = word

    def __dealloc__(self):
        PyMem_Free(self.landmarks)

    cdef int features(self, const void* state, Choices choices) except -1:
        cdef const Configuration* now = <const Configuration*>state
        cdef ParserTemplates templates = self.move_templates if now.pending == SHIFT else self.label_templates
        cdef uint32_t values[N_ATOMS]
        cdef int at[N_PLACES]
        cdef int place
        self.find_places(state, at)
        for place in templates.of_words.items[:templates.of_words.count]:
            describe_word(row_of(self.words, at[place]), &values[place * N_FACTS])
        for place in templates.of_nodes.items[:templates.of_nodes.count]:
            describe_node(state, at[place], &values[place * N_FACTS])
        for place in templates.of_guide.items[:templates.of_guide.count]:
            describe_guide(state, self.guide, at[place], &values[place * N_FACTS])
        values[AHEAD] = distance(at[S0], at[B0])
        values[BEHIND] = distance(at[S1], at[S0])
        values[LENGTH] = distance(at[S0], at[H])
        values[TO_VERB] = distance(at[B0], at[VERB])
        values[MARKS_AHEAD] = self.marks_between(at[S0], at[B0])
        values[MARKS_BEHIND] = self.marks_between(at[S1], at[S0])
        values[MARKS_TO_VERB] = self.marks_between(at[B0], at[VERB])
        values[DEPTH] = number(bucket(now.depth))
        values[REMAINING] = number(bucket(self.words.count - now.next))
        return templates.emit(values, choices, SHARED)

    cdef void find_places(self, const void* state, int* at) noexcept:
        cdef const Configuration* now = <const Configuration*>state
        cdef const Node* nodes = nodes_of(state)
        cdef int place
        for place in range(N_PLACES):
            at[place] = NO_WORD
        for place in range(B0, B3 + 1):
            at[place] = self.inside(now.next + place - B0)
        cdef int s0 = now.top, s1 = NO_WORD, b0 = at[B0], head
        if s0 != NO_WORD:
            s1 = nodes[s0].below
            at[S0], at[S0P], at[S0N], at[S0G] = s0, s0 - 1, self.inside(s0 + 1), self.guide_head(s0)
            at[S0L], at[S0L2] = nodes[s0].left.outermost, nodes[s0].left.second
            at[S0R], at[S0R2] = nodes[s0].right.outermost, nodes[s0].right.second
        if s1 != NO_WORD:
            at[S1], at[S1P], at[S1N], at[S2] = s1, s1 - 1, s1 + 1, nodes[s1].below
            at[S1L] = nodes[s1].left.outermost
            at[S1R], at[S1R2] = nodes[s1].right.outermost, nodes[s1].right.second
        if b0 != NO_WORD:
            at[B0P], at[B0G], at[VERB] = b0 - 1, self.guide_head(b0), self.landmarks[b0].next_verb
            at[B0L], at[B0L2] = nodes[b0].left.outermost, nodes[b0].left.second
        if now.pending != SHIFT:
            head = self.head_by(state, now.pending)
            at[H], at[HP], at[HN], at[HR] = head, head - 1, self.inside(head + 1), nodes[head].right.outermost
            at[HL], at[HL2] = nodes[head].left.outermost, nodes[head].left.second

    cdef inline int inside(self, int word) noexcept:
        return word if word < self.words.count else NO_WORD

    cdef inline int guide_head(self, int word) noexcept:
        return NO_WORD if self.guide is None else self.guide.arcs[word].head

    cdef uint32_t marks_between(self, int first, int last) noexcept:
        if first == NO_WORD or last == NO_WORD:
            return NOTHING
        return number(min(self.landmarks[last].marks_before - self.landmarks[first + 1].marks_before, MANY))


cdef inline void describe_word(const uint32_t* row, uint32_t* facts) noexcept:
    """The row of NO_WORD is in the margin, where all is NOTHING."""
    facts[F_WORD], facts[F_LEMMA], facts[F_TAGS] = row[WORD], row[LEMMA], row[TAGS]
    facts[F_UPOS], facts[F_XPOS] = row[UPOS], row[XPOS]
    facts[F_SUFFIX], facts[F_SHAPE] = row[SUFFIX3], row[SHAPE]


cdef inline void describe_node(const void* state, int word, uint32_t* facts) noexcept:
    cdef int fact
    if word == NO_WORD:
        for fact in range(<int>F_LABEL, F_N_RIGHT + 1):
            facts[fact] = NOTHING
        return
    cdef const Node* node = &nodes_of(state)[word]
    facts[F_LABEL], facts[F_MARKER] = number(node.label), node.marker
    facts[F_LEFTS], facts[F_RIGHTS] = node.left.labels, node.right.labels
    facts[F_N_LEFT], facts[F_N_RIGHT] = number(node.left.count), number(node.right.count)


cdef inline void describe_guide(const void* state, Tree guide, int word, uint32_t* facts) noexcept:
    if word == NO_WORD or guide is None:
        facts[F_GUIDE_LABEL] = facts[F_GUIDE_HEAD] = facts[F_GUIDE_WAITS] = NOTHING
        return
    cdef const Arc* arc = &guide.arcs[word]
    facts[F_GUIDE_LABEL] = number(arc.label)
    facts[F_GUIDE_HEAD] = number(whereabouts(state, arc.head))
    facts[F_GUIDE_WAITS] = number(arc.last_dependent >= (<const Configuration*>state).next)


cdef inline uint32_t distance(int first, int second) noexcept:
    return NOTHING if first == NO_WORD or second == NO_WORD else number(bucket(abs(second - first)))


cdef Whereabouts whereabouts(const void* state, int word) noexcept:
    cdef const Configuration* now = <const Configuration*>state
    if word == NO_WORD:
        return IS_ROOT
    if word >= now.next:
        return AT_B0 if word == now.next else LATER
    if not nodes_of(state)[word].stacked:
        return GONE
    if word == now.top:
        return AT_S0
    return AT_S1 if word == nodes_of(state)[now.top].below else DEEPER
