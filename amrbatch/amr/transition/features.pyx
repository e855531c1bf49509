"""The atoms that the templates of templates.py are made of, and their values in a state.

An atom such as `b0.lemma` is a trait of one of these nodes:

    s0, s0p, s0pp   sigma_0, its parent and its grandparent
    b0              beta_0
    child           each child of sigma_0
    deleted         each child of sigma_0 that was deleted
    merged          each node that was merged into beta_0
    k               kappa, for each Reattach

`s0b0`, `s0k` and `b0k` have the atoms of a pair. The atoms `label.*` describe each NextNode, Insert and
InsertBelow action, and `role.*` each NextEdge. An atom that reads more of the state than these do needs its
place in outlook.pyx too.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from amrbatch.amr.transition.actions cimport (
    INSERT, INSERT_BELOW, NEXT_EDGE, NEXT_NODE, REATTACH, Kind, kind_of, parameter_of,
)
from amrbatch.amr.transition.candidates cimport ABOVE, BELOW, CONCEPT, HEAD_ROLE, TAIL_ROLE, Span, Use
from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport (
    HANGS_BELOW, INSERTED, MAX_REATTACH, NONE, PENDING, Nearby, Node, Tree, beta_0, node_at, reattach_targets,
)
from amrbatch.amr.transition.words cimport (
    N_TRAITS, P_DISTANCE, P_DL_PATH, P_NER_PATH, P_PATH, P_POS_PATH, PAIR_SIZE, T_BROWN_20, T_DL, T_LEMMA,
    T_MARKER, T_NER, T_POS, T_PREFIX, T_WORD, Encoded, Pair, Words,
)
from amrbatch.learn.episode cimport SHARED, Choices, slot_of
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text, number
from amrbatch.learn.templates cimport Templates

from amrbatch.amr.transition.words import FIXED_TRAITS, TRAITS

cdef enum:  # what a node has besides the traits of its word
    N_LABEL = 25
    N_EDGE
    N_INSERTED
    N_SITE_DL
    N_SITE_MARKER
    N_STATUS
    N_ROLES
    NODE_SIZE

cdef enum:  # where the atoms of each node and pair begin
    S0 = 0
    S0P = NODE_SIZE
    S0PP = 2 * NODE_SIZE
    B0 = 3 * NODE_SIZE
    EACH = 4 * NODE_SIZE  # child, deleted, merged and k take turns here
    S0B0 = 5 * NODE_SIZE
    S0K = S0B0 + PAIR_SIZE
    B0K = S0K + PAIR_SIZE
    PHASE = B0K + PAIR_SIZE
    LAST_ACTION
    K_ROUTE
    ACTION_KIND
    ACTION_VALUE
    ACTION_RANK
    ROLE_TAIL_RANK
    ROLE_TAKEN
    N_ATOMS

cdef enum:
    MOST_LISTED = 12  # children, deleted or merged nodes that get features
    FAR = 12  # words
    LAST_RANK = 4

NODE_TRAITS = (*TRAITS, "label", "edge", "inserted", "site_dl", "site_marker", "status", "roles")
PAIR_TRAITS = ("path", "dl_path", "pos_path", "ner_path", "distance")
assert len(TRAITS) == N_TRAITS == N_LABEL and len(NODE_TRAITS) == NODE_SIZE


def _atoms():
    nodes = {"s0": S0, "s0p": S0P, "s0pp": S0PP, "b0": B0}
    nodes |= dict.fromkeys(("child", "deleted", "merged", "k"), EACH)
    atoms = {
        "phase": PHASE, "last_action": LAST_ACTION, "k.route": K_ROUTE,
        "label.kind": ACTION_KIND, "label.concept": ACTION_VALUE, "label.rank": ACTION_RANK,
        "role.name": ACTION_VALUE, "role.head_rank": ACTION_RANK, "role.tail_rank": ROLE_TAIL_RANK,
        "role.taken": ROLE_TAKEN,
    }
    for owners, traits in ((nodes, NODE_TRAITS), ({"s0b0": S0B0, "s0k": S0K, "b0k": B0K}, PAIR_TRAITS)):
        for owner, start in owners.items():
            atoms |= {f"{owner}.{trait}": start + offset for offset, trait in enumerate(traits)}
    return atoms


ATOMS = _atoms()
_GROUPS = {
    "child": "child", "deleted": "deleted", "merged": "merged", "k": "k", "s0k": "k", "b0k": "k",
    "label": "label", "role": "role",
}
_WIDE = {
    f"{owner}.{trait}"
    for owner in ("s0p", "s0pp", "child", "deleted", "merged") for trait in ("status", "roles")
}

# For reading features back: the values that come from no word or label, and the value of the number 0.
FIXED_TEXTS = ("no node", "inserted below", *FIXED_TRAITS)
ZERO = number(0)

cdef uint32_t NO_NODE = hash_text(FIXED_TEXTS[0])
cdef uint32_t HUNG = hash_text(FIXED_TEXTS[1])


def _group_of(name):
    groups = {_GROUPS.get(atom.partition(".")[0]) for atom in name.split("+")} - {None}
    if len(groups) > 1:
        raise ValueError(f"feature template '{name}' mixes atoms of {' and '.join(sorted(groups))}")
    return groups.pop() if groups else "state"


cdef class Features:
    """The named templates, sorted by how often a state has them."""

    def __cinit__(self, names):
        self.names = tuple(names)
        grouped = {group: [] for group in ("state", *_GROUPS.values())}
        for name in self.names:
            grouped[_group_of(name)].append(name)
        self.of_state = Templates(grouped["state"], ATOMS)
        self.of_child = Templates(grouped["child"], ATOMS)
        self.of_deleted = Templates(grouped["deleted"], ATOMS)
        self.of_merged = Templates(grouped["merged"], ATOMS)
        self.of_kappa = Templates(grouped["k"], ATOMS)
        self.of_label = Templates(grouped["label"], ATOMS)
        self.of_role = Templates(grouped["role"], ATOMS)
        self.sees_wide = any([atom in _WIDE for name in self.names for atom in name.split("+")])

    def __reduce__(self):
        return Features, (self.names,)

    cdef int extract(self, System system, const Tree* tree, Choices choices) except -1:
        cdef uint32_t values[N_ATOMS]
        cdef int beta = beta_0(tree), parent = node_at(tree, tree.top).parent
        cdef int grandparent = NONE if parent == NONE else node_at(tree, parent).parent
        memset(values, ABSENT, sizeof(values))
        describe_node(system, tree, tree.top, values + S0)
        describe_ancestor(system, tree, parent, values + S0P)
        describe_ancestor(system, tree, grandparent, values + S0PP)
        if beta != NONE:
            describe_node(system, tree, beta, values + B0)
            describe_pair(system.words, node_at(tree, tree.top).word, node_at(tree, beta).word, values + S0B0)
        values[<int>PHASE] = number(beta != NONE)
        values[<int>LAST_ACTION] = number(slot_of(tree.last_action) if tree.steps else NONE)
        self.of_state.emit(values, choices, SHARED)

        emit_each(self.of_child, system, tree, node_at(tree, tree.top).first_child, values, choices)
        emit_each(self.of_deleted, system, tree, node_at(tree, tree.top).first_deleted, values, choices)
        if beta != NONE:
            emit_each(self.of_merged, system, tree, node_at(tree, beta).first_merged, values, choices)
        return self.extract_own(system, tree, values, choices)

    cdef int extract_own(self, System system, const Tree* tree, uint32_t* values, Choices choices) except -1:
        cdef Nearby targets[MAX_REATTACH]
        cdef const Nearby* target = &targets[0]  # Reattach actions were offered in this order
        cdef int index, parameter, beta = beta_0(tree)
        cdef Kind kind
        reattach_targets(tree, beta, targets)
        for index in range(choices.n_actions):
            kind, parameter = kind_of(choices.actions[index]), parameter_of(choices.actions[index])
            if kind == REATTACH:
                while target.node != parameter:
                    target += 1
                describe_kappa(system, tree, beta, target, values)
                self.of_kappa.emit(values, choices, index)
            elif kind == NEXT_EDGE and self.of_role.count:
                describe_role(system, tree, beta, parameter, values)
                self.of_role.emit(values, choices, index)
            elif (kind == NEXT_NODE or kind == INSERT or kind == INSERT_BELOW) and self.of_label.count:
                describe_label(system, tree, kind, parameter, values)
                self.of_label.emit(values, choices, index)
        return 0


cdef int emit_each(Templates templates, System system, const Tree* tree, int index, uint32_t* values,
                   Choices choices) except -1:
    for _ in range(MOST_LISTED):
        if index == NONE:
            break
        describe_node(system, tree, index, values + EACH)
        templates.emit(values, choices, SHARED)
        index = node_at(tree, index).next_sibling
    return 0


cdef void describe_node(System system, const Tree* tree, int index, uint32_t* values) noexcept:
    cdef const Node* node = node_at(tree, index)
    cdef const uint32_t* site = system.words.items[node.site].traits
    memcpy(values, system.words.items[node.word].traits, N_TRAITS * sizeof(uint32_t))
    values[<int>N_LABEL] = node.concept
    values[<int>N_INSERTED] = number(node.flags & INSERTED != 0)
    values[<int>N_SITE_DL] = site[<int>T_DL]
    values[<int>N_SITE_MARKER] = site[<int>T_MARKER]
    values[<int>N_STATUS] = number(node.flags)
    if node.flags & INSERTED:  # its lemma is its concept (A.5), and its spelling is not that of its word
        values[<int>T_WORD] = values[<int>T_LEMMA] = node.concept
        memset(values + <int>T_PREFIX, ABSENT, (T_BROWN_20 + 1 - T_PREFIX) * sizeof(uint32_t))
    if node.flags & HANGS_BELOW:
        values[<int>T_DL] = values[<int>N_SITE_DL] = values[<int>T_MARKER] = values[<int>N_SITE_MARKER] = HUNG
    values[<int>N_EDGE] = values[<int>N_SITE_DL]
    if node.role != PENDING:
        values[<int>N_EDGE] = system.candidates.role_names[node.role]

    cdef uint32_t roles = 0
    cdef int child = node.first_child
    while child != NONE:
        if node_at(tree, child).role != PENDING:
            roles += system.candidates.role_names[node_at(tree, child).role]
        child = node_at(tree, child).next_sibling
    values[<int>N_ROLES] = roles | 1


cdef void describe_ancestor(System system, const Tree* tree, int index, uint32_t* values) noexcept:
    """That sigma_0 is at the top is worth knowing, so a missing ancestor has values too."""
    cdef int trait
    if index != NONE:
        describe_node(system, tree, index, values)
    else:
        for trait in range(NODE_SIZE):
            values[trait] = NO_NODE


cdef struct Route:  # one side of a path in the dependency tree
    uint32_t lemmas_and_dls
    uint32_t dls
    uint32_t tags
    uint32_t entities


cdef inline void describe_pair(Words words, int first, int second, uint32_t* values) noexcept:
    """A pair's atoms depend on the sentence alone, so they are kept."""
    cdef uint32_t key = 1 + first * words.count + second
    cdef Pair* pair = &words.pairs[key & words.pair_mask]
    if pair.key != key:
        pair.key = key
        trace_path(words, first, second, pair.values)
    memcpy(values, pair.values, sizeof(pair.values))


cdef void trace_path(Words words, int first, int second, uint32_t* values) noexcept:
    """The path between two words in the starting tree: up from each to their common ancestor."""
    cdef Route sides[2]
    cdef int[2] at = [first, second]
    cdef int side
    cdef const Encoded* word
    memset(sides, 0, sizeof(sides))
    while at[0] != at[1]:
        side = words.items[at[1]].depth > words.items[at[0]].depth
        word = &words.items[at[side]]
        if at[side] != first and at[side] != second:
            sides[side].lemmas_and_dls = extended(sides[side].lemmas_and_dls, word.traits[<int>T_LEMMA])
        sides[side].lemmas_and_dls = extended(sides[side].lemmas_and_dls, word.traits[<int>T_DL])
        sides[side].dls = extended(sides[side].dls, word.traits[<int>T_DL])
        sides[side].tags = extended(sides[side].tags, word.traits[<int>T_POS])
        sides[side].entities = extended(sides[side].entities, word.traits[<int>T_NER])
        at[side] = words.heads[at[side]]
    word = &words.items[at[0]]
    if at[0] != first and at[0] != second:
        sides[0].lemmas_and_dls = extended(sides[0].lemmas_and_dls, word.traits[<int>T_LEMMA])
    values[<int>P_PATH] = combine(sides[0].lemmas_and_dls, sides[1].lemmas_and_dls)
    values[<int>P_DL_PATH] = combine(sides[0].dls, sides[1].dls)
    values[<int>P_POS_PATH] = combine(extended(sides[0].tags, word.traits[<int>T_POS]), sides[1].tags)
    values[<int>P_NER_PATH] = combine(extended(sides[0].entities, word.traits[<int>T_NER]), sides[1].entities)
    values[<int>P_DISTANCE] = number(max(-FAR, min(second - first, FAR)))


cdef inline uint32_t extended(uint32_t path, uint32_t step) noexcept:
    return (path ^ step) * 0x9E3779B1U


cdef void describe_kappa(System system, const Tree* tree, int beta, const Nearby* target,
                         uint32_t* values) noexcept:
    cdef int word = node_at(tree, target.node).word
    describe_node(system, tree, target.node, values + EACH)
    describe_pair(system.words, node_at(tree, tree.top).word, word, values + S0K)
    describe_pair(system.words, node_at(tree, beta).word, word, values + B0K)
    values[<int>K_ROUTE] = combine(target.up, target.down)


cdef void describe_role(System system, const Tree* tree, int beta, int role, uint32_t* values) noexcept:
    values[<int>ACTION_VALUE] = system.candidates.role_names[role]
    values[<int>ACTION_RANK] = rank_in(system.own(tree, tree.top, HEAD_ROLE), role)
    values[<int>ROLE_TAIL_RANK] = rank_in(system.own(tree, beta, TAIL_ROLE), role)
    cdef int child = node_at(tree, tree.top).first_child
    while child != NONE and node_at(tree, child).role != role:
        child = node_at(tree, child).next_sibling
    values[<int>ROLE_TAKEN] = ABSENT if child == NONE else number(True)


cdef void describe_label(System system, const Tree* tree, Kind kind, int label, uint32_t* values) noexcept:
    cdef uint32_t concept = system.concept_of(tree, tree.top, label)
    cdef Use use = CONCEPT if kind == NEXT_NODE else ABOVE if kind == INSERT else BELOW
    cdef Span labels = system.own(tree, tree.top, use)
    cdef int rank = 0
    while rank < labels.size and system.candidates.concepts[labels.items[rank]] != concept:
        rank += 1
    values[<int>ACTION_KIND] = combine(kind, min(label, 0))
    values[<int>ACTION_VALUE] = combine(kind, concept)
    values[<int>ACTION_RANK] = ranked(rank, labels.size)


cdef uint32_t rank_in(Span span, int item) noexcept:
    cdef int rank = 0
    while rank < span.size and span.items[rank] != item:
        rank += 1
    return ranked(rank, span.size)


cdef inline uint32_t ranked(int rank, int size) noexcept:
    """A place in a list by frequency; or that it is not in the list; or that there is no list."""
    if rank == size:
        return number(-1 if size else -2)
    return number(min(rank, LAST_RANK))
