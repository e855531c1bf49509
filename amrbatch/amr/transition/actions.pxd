# The eight actions of Table 1, and how each is packed into an Action.

from amrbatch.learn.episode cimport Action, argument_of, make_action, slot_of

cdef enum Kind:
    NEXT_EDGE
    NEXT_NODE
    SWAP
    REPLACE_HEAD
    REATTACH
    DELETE_NODE
    INSERT
    INSERT_BELOW

# A label is an index into the lexicon, or one of these, which make the concept from the node's own word.
cdef enum:
    LEMMA = -1
    WORD = -2
    VERB = -3  # the lemma with "-01"
    KEEP = -4  # what an inserted node already has
    UNLABELLED = -5

# Slots are part of the model format. Often inserted labels have low indices, so their weights are close.
cdef enum:
    DELETE_SLOT = 0
    SWAP_SLOT = 1
    REPLACE_HEAD_SLOT = 2
    REATTACH_SLOT = 3
    ROLE_SLOTS = 8  # the four below it are for KEEP to LEMMA
    MAX_ROLES = 512
    INSERT_SLOTS = 520
    BELOW_SLOTS = 4616
    INSERT_SPAN = 4096
    CONCEPT_SLOTS = 8712
    CONCEPT_SPAN = 32768
    MAX_LABELS = 65536


cdef inline Action next_edge(int role) noexcept:
    return make_action(ROLE_SLOTS + role, 0)


cdef inline Action next_node(int label) noexcept:
    if label < 0:
        return make_action(ROLE_SLOTS + label, 0)
    return make_action(CONCEPT_SLOTS + label % CONCEPT_SPAN, label)


cdef inline Action reattach(int node) noexcept:
    return make_action(REATTACH_SLOT, node)


cdef inline Action insert(int label) noexcept:
    return make_action(INSERT_SLOTS + label % INSERT_SPAN, label)


cdef inline Action insert_below(int label) noexcept:
    return make_action(BELOW_SLOTS + label % INSERT_SPAN, label)


cdef inline Kind kind_of(Action action) noexcept:
    cdef int slot = slot_of(action)
    if slot == DELETE_SLOT:
        return DELETE_NODE
    if slot == SWAP_SLOT:
        return SWAP
    if slot == REPLACE_HEAD_SLOT:
        return REPLACE_HEAD
    if slot == REATTACH_SLOT:
        return REATTACH
    if slot < ROLE_SLOTS or slot >= CONCEPT_SLOTS:
        return NEXT_NODE
    if slot < INSERT_SLOTS:
        return NEXT_EDGE
    return INSERT if slot < BELOW_SLOTS else INSERT_BELOW


cdef inline int parameter_of(Action action) noexcept:
    """The role, label or node that an action was made with."""
    cdef int slot = slot_of(action)
    if REATTACH_SLOT < slot < INSERT_SLOTS:
        return slot - ROLE_SLOTS
    return argument_of(action)
