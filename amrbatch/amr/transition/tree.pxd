from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

cdef enum:
    NONE = -1  # no node
    PENDING = -1  # the role of an edge that is still in beta
    REATTACH_REACH = 6  # edges from sigma_0 (supplement A.4)
    MAX_REATTACH = 32  # the nearest candidates, which keeps the time for a long list of conjuncts linear

cdef enum:  # flags
    ON_STACK = 1
    INSERTED = 2
    SWAPPED = 4  # the edge to its parent was made by Swap
    REATTACHED = 8
    HAS_INSERTED = 16  # it was sigma_0 of an Insert
    HANGS_BELOW = 32  # it was made by InsertBelow


cdef struct Node:
    uint32_t concept  # the hash of its label, or ABSENT
    int32_t label
    int16_t role  # of the edge from its parent
    int16_t parent
    int16_t first_child  # children are in the order of their words
    int16_t next_sibling  # also links the lists of deleted and merged nodes
    int16_t first_deleted
    int16_t first_merged
    int16_t under  # the next node down in sigma
    int16_t word  # its own, or that of the node from which it was inserted
    int16_t site  # the word whose place in the dependency tree it has taken
    uint16_t flags


cdef struct Tree:
    int32_t steps
    uint32_t last_action
    int16_t top  # sigma_0
    int16_t root
    int16_t size
    int16_t capacity
    Node nodes[1]  # `capacity` of them: first the words, and then the inserted nodes


cdef inline Py_ssize_t tree_size(int capacity) noexcept:
    return sizeof(Tree) + capacity * sizeof(Node)


cdef inline Node* node_at(const Tree* tree, int index) noexcept:
    return <Node*>&tree.nodes[0] + index


cdef inline int beta_0(const Tree* tree) noexcept:
    """Beta is the children of sigma_0 whose edge has no role yet."""
    cdef int child = node_at(tree, tree.top).first_child
    while child != NONE and node_at(tree, child).role != PENDING:
        child = node_at(tree, child).next_sibling
    return child


cdef struct Nearby:
    int node
    int up  # the edges on the way from sigma_0, up to their common ancestor
    int down


cdef void plant(Tree* tree, const int* heads, int n_words, int capacity) noexcept

cdef bint can_swap(const Tree* tree, int beta) noexcept
cdef bint can_delete(const Tree* tree) noexcept
cdef bint can_insert(const Tree* tree, uint32_t concept) noexcept
cdef bint can_insert_below(const Tree* tree, uint32_t concept) noexcept
cdef int reattach_targets(const Tree* tree, int beta, Nearby* targets) noexcept

cdef void do_next_edge(Tree* tree, int role) noexcept
cdef void do_next_node(Tree* tree, int label, uint32_t concept) noexcept
cdef void do_swap(Tree* tree) noexcept
cdef void do_replace_head(Tree* tree) noexcept
cdef void do_reattach(Tree* tree, int kappa) noexcept
cdef void do_delete(Tree* tree) noexcept
cdef void do_insert(Tree* tree, int label, uint32_t concept) noexcept
cdef void do_insert_below(Tree* tree, int label, uint32_t concept) noexcept
