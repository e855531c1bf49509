"""The atoms that templates are made of, and the features of a part. An atom is a trait of one of:

    p, a     the predicate and the argument
    c        the companion of a second-order part
    m, b     each syntactic dependent of the predicate, and each word between it and the argument

or a trait of the pair, such as `rel_path`; or `sense`, `order`, `a.path` or `c.path`. In a second-order part
the pair is a and c.
"""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy, memset

from amrbatch.learn.episode cimport SHARED, Choices, offer
from amrbatch.learn.hashing cimport hash_text
from amrbatch.learn.online cimport Online
from amrbatch.learn.templates cimport Templates
from amrbatch.learn.weights cimport Table, prefetch
from amrbatch.sdp.context cimport MENTION_PATH, PAIR_SIZE, WORD_SIZE, Encoded
from amrbatch.sdp.nodes cimport MOST_LABELS, OWN_SIZE, Nodes

from amrbatch.sdp.context import PAIR_TRAITS, TRAITS
from amrbatch.sdp.nodes import OWN_TRAITS

cdef enum:  # where the atoms of each begin
    P = 0
    A = NODE_SIZE
    EACH = 2 * NODE_SIZE  # c, m and b take turns here
    PAIR = 3 * NODE_SIZE
    SENSE = PAIR + PAIR_SIZE
    ORDER
    PATHS

cdef enum:
    MOST_LISTED = 8  # dependents, or words in between, that get features

cdef uint32_t NO_NODE = hash_text("no node")

ATOMS = {
    **{
        f"{owner}.{trait}": start + offset
        for owner, start in {"p": P, "a": A, "c": EACH, "m": EACH, "b": EACH}.items()
        for offset, trait in enumerate(TRAITS + OWN_TRAITS)
    },
    **{trait: PAIR + offset for offset, trait in enumerate(PAIR_TRAITS)},
    "sense": SENSE, "order": ORDER, "a.path": PATHS, "c.path": PATHS + 1,
}


cdef class Features:
    """The templates of one kind of part."""

    def __cinit__(self, names):
        self.names = tuple(names)
        grouped = {"": [], "m.": [], "b.": []}
        for name in self.names:
            grouped[max([atom[:2] if atom[:2] in grouped else "" for atom in name.split("+")])].append(name)
        self.plain, self.of_dependent, self.of_between = [Templates(each, ATOMS) for each in grouped.values()]

    def __reduce__(self):
        return Features, (self.names,)


cdef class Extractor:
    """Leaves the features of one part at a time in `found`."""

    def __cinit__(self, Nodes nodes not None):
        self.nodes, self.found = nodes, Choices()

    cdef void describe(self, int node, int start) noexcept:
        """A negative node is an automaton's START or END."""
        cdef int trait
        if node < 0:
            for trait in range(start, start + NODE_SIZE):
                self.values[trait] = NO_NODE
            return
        cdef const Encoded* word = &self.nodes.context.words[self.nodes.items[node].word]
        memcpy(self.values + start, word.traits, WORD_SIZE * 4)
        memcpy(self.values + start + <int>WORD_SIZE, self.nodes.items[node].traits, OWN_SIZE * 4)

    cdef int of_predicate(self, Features features, int node, uint32_t sense) except -1:
        self.describe(node, P)
        self.values[<int>SENSE] = sense
        return self.emit(features, self.nodes.items[node].word)

    cdef int of_word(self, Features features, int word, const uint32_t* traits) except -1:
        """As of a predicate that is not among the nodes."""
        memcpy(self.values, self.nodes.context.words[word].traits, WORD_SIZE * 4)
        memcpy(self.values + <int>WORD_SIZE, traits, OWN_SIZE * 4)
        return self.emit(features, word)

    cdef int of_arc(self, Features features, int predicate, int argument) except -1:
        cdef int word, first = self.nodes.items[predicate].word, second = self.nodes.items[argument].word
        self.describe(predicate, P)
        self.describe(argument, A)
        self.nodes.context.describe_pair(first, second, self.values + <int>PAIR)
        self.emit(features, first)
        if features.of_between.count and first:
            first, second = min(first, second), max(first, second)
            for word in range(first + 1, second):
                if min(word - first, second - word) <= MOST_LISTED // 2:
                    memcpy(self.values + <int>EACH, self.nodes.context.words[word].traits, WORD_SIZE * 4)
                    features.of_between.emit(self.values, self.found, SHARED)
        return 0

    cdef int of_triple(self, Features features, const int* nodes, uint32_t order,
                       const uint32_t* paths) except -1:
        """`nodes` are p, a and c, and `paths` are those of the two arcs."""
        self.describe(nodes[0], P)
        self.describe(nodes[1], A)
        self.describe(nodes[2], EACH)
        if min(nodes[1], nodes[2]) < 0:
            memset(self.values + <int>PAIR, 0, PAIR_SIZE * 4)  # ABSENT
        else:
            self.nodes.context.describe_pair(
                self.nodes.items[nodes[1]].word, self.nodes.items[nodes[2]].word, self.values + <int>PAIR
            )
        self.values[<int>ORDER], self.values[<int>PATHS], self.values[PATHS + 1] = order, paths[0], paths[1]
        return self.emit(features, 0)

    cdef int emit(self, Features features, int word) except -1:
        cdef const Encoded* words = self.nodes.context.words
        cdef int child = words[word].first_child if word and features.of_dependent.count else 0
        self.found.n_features = self.found.n_shared = 0
        features.plain.emit(self.values, self.found, SHARED)
        for _ in range(MOST_LISTED):
            if not child:
                break
            memcpy(self.values + <int>EACH, words[child].traits, WORD_SIZE * 4)
            features.of_dependent.emit(self.values, self.found, SHARED)
            child = words[child].next_sibling
        return 0

    cdef uint32_t path(self) noexcept:
        """Of the last arc."""
        return self.values[<int>PAIR + <int>MENTION_PATH]


cdef float score_labels(Choices found, Table weights, const uint8_t* labels, int count,
                        float* scores) noexcept:
    """Returns the score of the arc itself."""
    cdef float sums[MOST_LABELS + 1]
    cdef int index
    found.n_actions = 0
    offer(found, 0)
    for index in range(count):
        offer(found, slot_of_label(labels[index]))
    weights.score(found, sums)
    memcpy(scores, sums + 1, count * sizeof(float))
    return sums[0]


cdef int learn_found(Choices found, Online learner, int slot, float amount) except -1:
    cdef uint32_t mask = (<uint32_t>1 << learner.weights.bits) - 1
    cdef int index
    for index in range(found.n_features):
        prefetch(&learner.change_of[(found.features[index] & mask) + slot])
    for index in range(found.n_features):
        learner.add((found.features[index] & mask) + slot, amount)
    return 0
