"""The parser's state, and what the eight actions do to it (Table 1; supplement A.3 to A.7).

The state is always one tree. It starts as the dependency tree, and every edge that has no role yet has its
parent on the stack sigma, so an empty stack means a finished graph.
"""

from libc.stdint cimport int16_t, uint32_t

from amrbatch.amr.transition.actions cimport UNLABELLED
from amrbatch.learn.hashing cimport ABSENT

cdef enum:
    MAX_BELOW = 4  # InsertBelow actions on one node


cdef void plant(Tree* tree, const int* heads, int n_words, int capacity) noexcept:
    """The start state: sigma holds the words so that each comes after its dependents, left to right."""
    cdef int word
    tree.capacity = capacity
    tree.top = NONE
    for word in range(n_words):
        add_node(tree, word, UNLABELLED, ABSENT)
    for word in range(n_words - 1, -1, -1):
        if heads[word] == NONE:
            tree.root = word
        else:
            link(tree, word, heads[word])

    cdef int last = NONE
    word = first_leaf(tree, tree.root)
    while word != NONE:
        put_under(tree, word, last)
        last = word
        if node_at(tree, word).next_sibling != NONE:
            word = first_leaf(tree, node_at(tree, word).next_sibling)
        else:
            word = node_at(tree, word).parent


cdef int first_leaf(const Tree* tree, int index) noexcept:
    while node_at(tree, index).first_child != NONE:
        index = node_at(tree, index).first_child
    return index


# When an action is legal. NextEdge and ReplaceHead need only a beta_0, and NextNode that there is none.

cdef bint can_swap(const Tree* tree, int beta) noexcept:
    """Not on an edge that was swapped before."""
    return beta != NONE and not node_at(tree, beta).flags & SWAPPED


cdef bint can_delete(const Tree* tree) noexcept:
    """On a leaf that is not all that is left."""
    return node_at(tree, tree.top).first_child == NONE and tree.top != tree.root


cdef bint can_insert(const Tree* tree, uint32_t concept) noexcept:
    """Once for a node, and not with a concept that is within two generations of it."""
    cdef const Node* sigma = node_at(tree, tree.top)
    if sigma.flags & HAS_INSERTED or tree.size == tree.capacity:
        return False
    if sigma.flags & INSERTED and sigma.concept == concept:
        return False
    cdef int relative = sigma.parent
    for _ in range(2):
        if relative != NONE:
            if node_at(tree, relative).concept == concept:
                return False
            relative = node_at(tree, relative).parent
    relative = sigma.first_child
    while relative != NONE:
        if node_at(tree, relative).concept == concept or has_child(tree, relative, concept):
            return False
        relative = node_at(tree, relative).next_sibling
    return True


cdef bint can_insert_below(const Tree* tree, uint32_t concept) noexcept:
    """On any node, a few times, with a concept that none of its children has."""
    cdef int count = 0, child = node_at(tree, tree.top).first_child
    while child != NONE:
        count += node_at(tree, child).flags & HANGS_BELOW != 0
        child = node_at(tree, child).next_sibling
    return count < MAX_BELOW and tree.size < tree.capacity and not has_child(tree, tree.top, concept)


cdef bint has_child(const Tree* tree, int parent, uint32_t concept) noexcept:
    cdef int child = node_at(tree, parent).first_child
    while child != NONE and node_at(tree, child).concept != concept:
        child = node_at(tree, child).next_sibling
    return child != NONE


cdef int reattach_targets(const Tree* tree, int beta, Nearby* targets) noexcept:
    """The nodes within reach of sigma_0 and outside beta_0's subtree, nearest first. Returns how many.

    There are none for a node that has been reattached before. `targets` has room for MAX_REATTACH.
    """
    if beta == NONE or node_at(tree, beta).flags & REATTACHED:
        return 0
    cdef int came_from[MAX_REATTACH]
    cdef Nearby here = Nearby(tree.top, 0, 0)
    cdef int neighbour, skipped = beta, count = 0, visited = 0
    while True:
        neighbour = node_at(tree, here.node).parent
        if here.down == 0 and neighbour != NONE and count < MAX_REATTACH:
            targets[count], came_from[count] = Nearby(neighbour, here.up + 1, 0), here.node
            count += 1
        neighbour = node_at(tree, here.node).first_child
        while neighbour != NONE and count < MAX_REATTACH:
            if neighbour != skipped:
                targets[count], came_from[count] = Nearby(neighbour, here.up, here.down + 1), here.node
                count += 1
            neighbour = node_at(tree, neighbour).next_sibling
        if visited == count or targets[visited].up + targets[visited].down == REATTACH_REACH:
            return count
        here, skipped = targets[visited], came_from[visited]
        visited += 1


# The actions.

cdef void do_next_edge(Tree* tree, int role) noexcept:
    node_at(tree, beta_0(tree)).role = role


cdef void do_next_node(Tree* tree, int label, uint32_t concept) noexcept:
    cdef Node* sigma = node_at(tree, tree.top)
    sigma.label = label
    sigma.concept = concept
    take_off_stack(tree, tree.top)


cdef void do_swap(Tree* tree) noexcept:
    """Beta_0 becomes the parent of sigma_0, and sigma_1."""
    cdef int beta = beta_0(tree)
    unlink(tree, beta)
    take_off_stack(tree, beta)
    put_under(tree, beta, tree.top)
    take_place_of_sigma(tree, beta)
    link(tree, tree.top, beta)
    node_at(tree, tree.top).flags |= SWAPPED


cdef void do_replace_head(Tree* tree) noexcept:
    """Beta_0 takes the place and the other children of sigma_0, which is merged into it."""
    cdef int child, old = tree.top, beta = beta_0(tree)
    unlink(tree, beta)
    take_off_stack(tree, beta)
    put_under(tree, beta, old)
    take_place_of_sigma(tree, beta)
    while node_at(tree, old).first_child != NONE:
        child = node_at(tree, old).first_child
        unlink(tree, child)
        link(tree, child, beta)
    take_off_stack(tree, old)
    node_at(tree, old).next_sibling = node_at(tree, beta).first_merged
    node_at(tree, beta).first_merged = old


cdef void do_reattach(Tree* tree, int kappa) noexcept:
    """Beta_0 becomes a child of kappa, which comes back as sigma_1 if it has been popped."""
    cdef int beta = beta_0(tree)
    unlink(tree, beta)
    link(tree, beta, kappa)
    node_at(tree, beta).flags |= REATTACHED
    if not node_at(tree, kappa).flags & ON_STACK:
        put_under(tree, kappa, tree.top)


cdef void do_delete(Tree* tree) noexcept:
    cdef int leaf = tree.top
    cdef Node* parent = node_at(tree, node_at(tree, leaf).parent)
    unlink(tree, leaf)
    take_off_stack(tree, leaf)
    node_at(tree, leaf).next_sibling = parent.first_deleted
    parent.first_deleted = leaf


cdef void do_insert(Tree* tree, int label, uint32_t concept) noexcept:
    """A new node becomes the parent of sigma_0, and sigma_1."""
    cdef int delta = add_node(tree, node_at(tree, tree.top).word, label, concept)
    node_at(tree, delta).flags = INSERTED
    node_at(tree, tree.top).flags |= HAS_INSERTED
    put_under(tree, delta, tree.top)
    take_place_of_sigma(tree, delta)
    link(tree, tree.top, delta)


cdef void do_insert_below(Tree* tree, int label, uint32_t concept) noexcept:
    """A new, finished leaf becomes a child of sigma_0."""
    cdef int delta = add_node(tree, node_at(tree, tree.top).word, label, concept)
    node_at(tree, delta).flags = INSERTED | HANGS_BELOW
    link(tree, delta, tree.top)


# The lists that they are made of.

cdef int add_node(Tree* tree, int word, int label, uint32_t concept) noexcept:
    node_at(tree, tree.size)[0] = Node(
        concept=concept, label=label, role=PENDING, parent=NONE, first_child=NONE, next_sibling=NONE,
        first_deleted=NONE, first_merged=NONE, under=NONE, word=word, site=word, flags=0,
    )
    tree.size += 1
    return tree.size - 1


cdef void take_place_of_sigma(Tree* tree, int heir) noexcept:
    """Put a loose node, which is on the stack, where sigma_0 hangs. Sigma_0 is left loose."""
    cdef int parent = node_at(tree, tree.top).parent
    node_at(tree, heir).site = node_at(tree, tree.top).site
    if parent == NONE:
        tree.root = heir
        return
    unlink(tree, tree.top)
    link(tree, heir, parent)
    if not node_at(tree, parent).flags & ON_STACK:
        put_under(tree, parent, heir)


cdef void link(Tree* tree, int child, int parent) noexcept:
    cdef Node* node = node_at(tree, child)
    cdef int16_t* place = &node_at(tree, parent).first_child
    while place[0] != NONE and node_at(tree, place[0]).word <= node.word:
        place = &node_at(tree, place[0]).next_sibling
    node.next_sibling = place[0]
    node.parent = parent
    place[0] = child


cdef void unlink(Tree* tree, int child) noexcept:
    cdef Node* node = node_at(tree, child)
    cdef int16_t* place = &node_at(tree, node.parent).first_child
    while place[0] != child:
        place = &node_at(tree, place[0]).next_sibling
    place[0] = node.next_sibling
    node.parent = node.next_sibling = NONE
    node.role = PENDING
    node.flags &= ~SWAPPED


cdef void put_under(Tree* tree, int index, int above) noexcept:
    """Put a node into sigma, just under another, or on top if that is NONE."""
    cdef int16_t* place = &tree.top if above == NONE else &node_at(tree, above).under
    node_at(tree, index).under = place[0]
    node_at(tree, index).flags |= ON_STACK
    place[0] = index


cdef void take_off_stack(Tree* tree, int index) noexcept:
    cdef Node* node = node_at(tree, index)
    cdef int16_t* place = &tree.top
    if node.flags & ON_STACK:
        while place[0] != index:
            place = &node_at(tree, place[0]).under
        place[0] = node.under
        node.flags &= ~ON_STACK
