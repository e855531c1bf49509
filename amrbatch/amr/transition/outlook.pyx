"""Hashes of what the features can see of a state, by which `learn.recall` knows an action again.

They must take in every node, and every part of a node, that an atom of features.pyx reads. The less they
take in besides, the more often an action is known. So a node's progress (its `status` and `roles`) counts
only for sigma_0, beta_0 and kappa, unless the outlook is wide.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

from amrbatch.amr.transition.actions cimport REATTACH_SLOT
from amrbatch.amr.transition.tree cimport (
    HANGS_BELOW, INSERTED, MAX_REATTACH, NONE, PENDING, Nearby, Node, Tree, beta_0, node_at, reattach_targets,
)
from amrbatch.learn.episode cimport Choices, slot_of
from amrbatch.learn.hashing cimport scramble

cdef uint64_t ODD = 0x9E3779B97F4A7C15ULL  # spreads a small number over all the bits


cdef void fingerprint_actions(const Tree* tree, Choices choices, bint is_wide, uint64_t* prints) noexcept:
    """A Reattach sees its kappa besides what all actions see. `choices` has all the legal actions."""
    cdef Nearby targets[MAX_REATTACH]
    cdef const Nearby* target = &targets[0]
    cdef int index, beta = beta_0(tree)
    cdef uint64_t route, shared = surroundings(tree, beta, is_wide)
    reattach_targets(tree, beta, targets)
    for index in range(choices.n_actions):
        if slot_of(choices.actions[index]) == REATTACH_SLOT:
            route = (target.up << 8 | target.down) * ODD
            prints[index] = with_node(shared + route, tree, target.node, True)
            target += 1
        else:
            prints[index] = shared + choices.actions[index]


cdef inline uint64_t surroundings(const Tree* tree, int beta, bint is_wide) noexcept:
    cdef const Node* sigma = node_at(tree, tree.top)
    cdef uint64_t seen = (slot_of(tree.last_action) + 2 if tree.steps else 1) * ODD
    seen = with_node(seen, tree, tree.top, True)
    seen = with_list(seen, tree, sigma.first_child, is_wide)
    seen = with_list(seen, tree, sigma.first_deleted, is_wide)
    if beta != NONE:
        seen = with_node(seen, tree, beta, True)
        seen = with_list(seen, tree, node_at(tree, beta).first_merged, is_wide)
    if sigma.parent != NONE:
        seen = with_node(seen, tree, sigma.parent, is_wide)
        if node_at(tree, sigma.parent).parent != NONE:
            seen = with_node(seen, tree, node_at(tree, sigma.parent).parent, is_wide)
    return seen


cdef inline uint64_t with_list(uint64_t seen, const Tree* tree, int index, bint with_progress) noexcept:
    while index != NONE:
        seen = with_node(seen, tree, index, with_progress)
        index = node_at(tree, index).next_sibling
    return scramble(seen + ODD)


cdef inline uint64_t with_node(uint64_t seen, const Tree* tree, int index, bint with_progress) noexcept:
    cdef const Node* node = node_at(tree, index)
    cdef uint64_t label = <uint64_t>node.concept << 32 | <uint32_t>node.label
    cdef uint64_t place = <uint64_t>node.word << 48 | <uint64_t>node.site << 32
    place |= <uint32_t><uint16_t>node.role << 16
    place |= node.flags if with_progress else node.flags & (INSERTED | HANGS_BELOW)
    cdef int child = node.first_child if with_progress else NONE
    while child != NONE:
        seen += scramble(node_at(tree, child).role - PENDING)  # nothing for an edge with no role yet
        child = node_at(tree, child).next_sibling
    return scramble(seen + scramble(place + scramble(label)))
