"""The transition system of one sentence: the tree's actions, with their labels from the lexicon."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from amrbatch.amr.transition cimport tree as moves
from amrbatch.amr.transition.actions cimport (
    DELETE_NODE, DELETE_SLOT, INSERT, KEEP, LEMMA, MAX_ROLES, NEXT_EDGE, NEXT_NODE, REATTACH, REPLACE_HEAD,
    REPLACE_HEAD_SLOT, SWAP, SWAP_SLOT, VERB, WORD, Kind, insert, insert_below, kind_of, next_edge, next_node,
    parameter_of, reattach,
)
from amrbatch.amr.transition.candidates cimport (
    ABOVE, BELOW, CONCEPT, HEAD_ROLE, TAIL_ROLE, Candidates, Span, Use,
)
from amrbatch.amr.transition.tree cimport INSERTED, MAX_REATTACH, NONE, Nearby, Node, Tree, beta_0, node_at
from amrbatch.amr.transition.words cimport T_LEMMA, T_WORD, Encoded, Words
from amrbatch.learn.episode cimport Action, Choices, offer

cdef enum:
    DEFAULT_ROLE = 0


cdef class System:
    def __cinit__(self, Words words not None, Candidates candidates not None):
        self.words = words
        self.candidates = candidates

    cdef int list_legal(self, const Tree* tree, Choices choices) except -1:
        cdef Nearby targets[MAX_REATTACH]
        cdef int index, beta = beta_0(tree)
        if beta == NONE:
            self.offer_concepts(tree, choices)
            if moves.can_delete(tree):
                offer(choices, DELETE_SLOT)
        else:
            self.offer_roles(tree, beta, choices)
            if moves.can_swap(tree, beta):
                offer(choices, SWAP_SLOT)
            offer(choices, REPLACE_HEAD_SLOT)
            for index in range(moves.reattach_targets(tree, beta, targets)):
                offer(choices, reattach(targets[index].node))
        self.offer_inserts(tree, ABOVE, choices)
        self.offer_inserts(tree, BELOW, choices)
        return 0

    cdef void apply(self, Tree* tree, Action action) noexcept:
        cdef Kind kind = kind_of(action)
        cdef int parameter = parameter_of(action)
        if kind == NEXT_EDGE:
            moves.do_next_edge(tree, parameter)
        elif kind == NEXT_NODE:
            if parameter == KEEP:
                parameter = node_at(tree, tree.top).label
            moves.do_next_node(tree, parameter, self.concept_of(tree, tree.top, parameter))
        elif kind == SWAP:
            moves.do_swap(tree)
        elif kind == REPLACE_HEAD:
            moves.do_replace_head(tree)
        elif kind == REATTACH:
            moves.do_reattach(tree, parameter)
        elif kind == DELETE_NODE:
            moves.do_delete(tree)
        elif kind == INSERT:
            moves.do_insert(tree, parameter, self.candidates.concepts[parameter])
        else:
            moves.do_insert_below(tree, parameter, self.candidates.concepts[parameter])
        tree.steps += 1
        tree.last_action = action

    cdef uint32_t concept_of(self, const Tree* tree, int index, int label) noexcept:
        """The hash of the concept that a label gives a node."""
        cdef const Encoded* word = &self.words.items[node_at(tree, index).word]
        if label >= 0:
            return self.candidates.concepts[label]
        if label == KEEP:
            return node_at(tree, index).concept
        if label == VERB:
            return word.verb
        return word.traits[<int>(T_WORD if label == WORD else T_LEMMA)]

    # Where candidates come from.

    cdef Span own(self, const Tree* tree, int index, Use use) noexcept:
        """Those of the node's lemma, or of the concept with which it was inserted."""
        cdef const Node* node = node_at(tree, index)
        if node.flags & INSERTED:
            return self.candidates.listed(self.candidates.inserted_entries[node.label], use)
        return self.candidates.listed(self.words.items[node.word].lemma_entry, use)

    cdef Span common(self, const Tree* tree, int index, Use use) noexcept:
        """Those of its dependency label, or of its class of words."""
        cdef const Node* node = node_at(tree, index)
        if use == TAIL_ROLE:
            return self.candidates.listed(self.words.items[node.site].deprel_entry, use)
        if node.flags & INSERTED:
            return Span(NULL, 0)
        return self.candidates.listed(self.words.items[node.word].class_entry, use)

    cdef void offer_roles(self, const Tree* tree, int beta, Choices choices) noexcept:
        cdef char allowed[MAX_ROLES]
        cdef int role, n_roles = self.candidates.role_names.shape[0]
        memset(allowed, False, n_roles)
        allowed[<int>DEFAULT_ROLE] = True
        mark(allowed, self.own(tree, tree.top, HEAD_ROLE))
        mark(allowed, self.own(tree, beta, TAIL_ROLE))
        mark(allowed, self.common(tree, beta, TAIL_ROLE))
        for role in range(n_roles):
            if allowed[role]:
                offer(choices, next_edge(role))

    cdef void offer_concepts(self, const Tree* tree, Choices choices) noexcept:
        """Each concept is offered once, by the most general action that makes it."""
        if node_at(tree, tree.top).flags & INSERTED:
            offer(choices, next_node(KEEP))
            return
        cdef const Encoded* word = &self.words.items[node_at(tree, tree.top).word]
        offer(choices, next_node(LEMMA))
        if word.traits[<int>T_WORD] != word.traits[<int>T_LEMMA]:
            offer(choices, next_node(WORD))
        offer(choices, next_node(VERB))
        cdef Span labels = self.own(tree, tree.top, CONCEPT)
        cdef int index
        for index in range(labels.size):
            if general_label(word, self.candidates.concepts[labels.items[index]]) == 0:
                offer(choices, next_node(labels.items[index]))

    cdef void offer_inserts(self, const Tree* tree, Use use, Choices choices) noexcept:
        cdef Span own = self.own(tree, tree.top, use), common = self.common(tree, tree.top, use)
        cdef int index, label
        cdef int64_t action
        for index in range(own.size + common.size):
            label = own.items[index] if index < own.size else common.items[index - own.size]
            if index < own.size or not holds(own, label):
                action = self.legal_insert(tree, use, label)
                if action != NO_ACTION:
                    offer(choices, <Action>action)

    cdef int64_t legal_insert(self, const Tree* tree, Use use, int label) noexcept:
        cdef uint32_t concept = self.candidates.concepts[label]
        if use == ABOVE and moves.can_insert(tree, concept):
            return insert(label)
        if use == BELOW and moves.can_insert_below(tree, concept):
            return insert_below(label)
        return NO_ACTION

    # For the expert, which asks about one action and has no need of the whole list.

    cdef int64_t labelling(self, const Tree* tree, uint32_t concept) noexcept:
        """The NextNode action that gives sigma_0 this concept, or NO_ACTION."""
        if node_at(tree, tree.top).flags & INSERTED:
            return next_node(KEEP)
        cdef int index, label = general_label(&self.words.items[node_at(tree, tree.top).word], concept)
        if label != 0:
            return next_node(label)
        cdef Span labels = self.own(tree, tree.top, CONCEPT)
        for index in range(labels.size):
            if self.candidates.concepts[labels.items[index]] == concept:
                return next_node(labels.items[index])
        return NO_ACTION

    cdef int64_t inserting(self, const Tree* tree, Use use, uint32_t concept) noexcept:
        """The legal action that inserts this concept ABOVE or BELOW sigma_0, or NO_ACTION."""
        cdef Span own = self.own(tree, tree.top, use), common = self.common(tree, tree.top, use)
        cdef int index, label
        for index in range(own.size + common.size):
            label = own.items[index] if index < own.size else common.items[index - own.size]
            if self.candidates.concepts[label] == concept:
                return self.legal_insert(tree, use, label)
        return NO_ACTION

    cdef bint allows_role(self, const Tree* tree, int beta, int role) noexcept:
        return (
            role == DEFAULT_ROLE
            or holds(self.own(tree, beta, TAIL_ROLE), role)
            or holds(self.own(tree, tree.top, HEAD_ROLE), role)
            or holds(self.common(tree, beta, TAIL_ROLE), role)
        )

    cdef int default_role(self, const Tree* tree, int index) noexcept:
        """The role that is most often given to a node's dependency label."""
        cdef Span roles = self.common(tree, index, TAIL_ROLE)
        return roles.items[0] if roles.size else DEFAULT_ROLE


cdef inline int general_label(const Encoded* word, uint32_t concept) noexcept:
    """LEMMA, WORD or VERB if one of them makes the concept, or else 0."""
    if concept == word.traits[<int>T_LEMMA]:
        return LEMMA
    if concept == word.traits[<int>T_WORD]:
        return WORD
    return VERB if concept == word.verb else 0


cdef inline bint holds(Span span, int item) noexcept:
    cdef int index
    for index in range(span.size):
        if span.items[index] == item:
            return True
    return False


cdef inline void mark(char* allowed, Span roles) noexcept:
    cdef int index
    for index in range(roles.size):
        allowed[roles.items[index]] = True
