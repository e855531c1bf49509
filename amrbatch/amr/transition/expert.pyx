"""The expert: the eleven rules of supplement A.8, of which the first that gives a legal action decides.

It maps nodes of the state to nodes of the target tree, its goals. The mapping starts as the alignment and
follows every action, whoever takes it, so the expert has an answer in any state. It is kept in the expert's
notes, behind the tree in memory, where no feature looks.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int16_t, int64_t, uint32_t

from amrbatch.amr.transition.actions cimport (
    DELETE_NODE, DELETE_SLOT, INSERT, INSERT_BELOW, LEMMA, NEXT_NODE, REPLACE_HEAD, REPLACE_HEAD_SLOT,
    SWAP_SLOT, Kind, kind_of, next_edge, reattach,
)
from amrbatch.amr.transition.candidates cimport ABOVE, BELOW
from amrbatch.amr.transition.system cimport NO_ACTION, System
from amrbatch.amr.transition.tree cimport (
    HAS_INSERTED, MAX_REATTACH, NONE, ON_STACK, Nearby, Node, Tree, beta_0, can_delete, can_swap, node_at,
    reattach_targets, tree_size,
)
from amrbatch.learn.episode cimport Action
from amrbatch.learn.hashing cimport hash_text

MAX_GOALS = 30000  # they are numbered in 16 bits


cdef int64_t lift_above_ancestor(Expert expert, const Scene* scene) noexcept:
    """1. Beta_0 belongs above an ancestor of sigma_0, and not below sigma_0: Swap."""
    if scene.sigma_goal == NONE or scene.beta_goal == NONE or not can_swap(scene.tree, scene.beta):
        return NO_ACTION
    if is_above(expert, scene.sigma_goal, scene.beta_goal):
        return NO_ACTION
    cdef int goal, ancestor = node_at(scene.tree, scene.tree.top).parent
    while ancestor != NONE:
        goal = scene.goal_of[ancestor]
        if goal != NONE and expert.goals[goal].parent == scene.beta_goal:
            return SWAP_SLOT
        ancestor = node_at(scene.tree, ancestor).parent
    return NO_ACTION


cdef int64_t insert_missing_parent(Expert expert, const Scene* scene) noexcept:
    """2. The parent of sigma_0's goal has no node: Insert.

    Where sigma_0's own head will want the same parent, as in a name of two words, that is left to the head.
    """
    if scene.sigma_goal == NONE:
        return NO_ACTION
    cdef int missing = expert.goals[scene.sigma_goal].parent
    if missing == NONE or scene.node_of[missing] != NONE:
        return NO_ACTION
    cdef int head = node_at(scene.tree, scene.tree.top).parent
    if head != NONE and node_at(scene.tree, head).flags & (ON_STACK | HAS_INSERTED) == ON_STACK:
        if scene.goal_of[head] != NONE and expert.goals[scene.goal_of[head]].parent == missing:
            return NO_ACTION
    return expert.system.inserting(scene.tree, ABOVE, expert.goals[missing].concept)


cdef int64_t insert_missing_child(Expert expert, const Scene* scene) noexcept:
    """3. A child of sigma_0's goal has no node, and no word below it that could insert it: InsertBelow."""
    cdef int64_t action = NO_ACTION
    cdef int goal = NONE if scene.sigma_goal == NONE else expert.goals[scene.sigma_goal].first_wordless
    while goal != NONE and action == NO_ACTION:
        if scene.node_of[goal] == NONE:
            action = expert.system.inserting(scene.tree, BELOW, expert.goals[goal].concept)
        goal = expert.goals[goal].next_wordless
    return action


cdef int64_t label_node(Expert expert, const Scene* scene) noexcept:
    """4. Beta is empty and sigma_0 has a goal: NextNode with its concept."""
    if scene.beta != NONE or scene.sigma_goal == NONE:
        return NO_ACTION
    return expert.system.labelling(scene.tree, expert.goals[scene.sigma_goal].concept)


cdef int64_t delete_leaf(Expert expert, const Scene* scene) noexcept:
    """5. Sigma_0 is a leaf with no goal: DeleteNode."""
    return DELETE_SLOT if scene.sigma_goal == NONE and can_delete(scene.tree) else NO_ACTION


cdef int64_t replace_head(Expert expert, const Scene* scene) noexcept:
    """6. Sigma_0 has no goal: ReplaceHead. If beta_0 has none either, it gets another chance to go."""
    return REPLACE_HEAD_SLOT if scene.sigma_goal == NONE and scene.beta != NONE else NO_ACTION


cdef int64_t label_edge(Expert expert, const Scene* scene) noexcept:
    """7. The target has the edge from sigma_0 to beta_0: NextEdge with its role."""
    if scene.sigma_goal == NONE or scene.beta_goal == NONE:
        return NO_ACTION
    cdef const Goal* goal = &expert.goals[scene.beta_goal]
    if goal.parent == scene.sigma_goal and expert.system.allows_role(scene.tree, scene.beta, goal.role):
        return next_edge(goal.role)
    return NO_ACTION


cdef int64_t reverse_edge(Expert expert, const Scene* scene) noexcept:
    """8. The target has beta_0 above sigma_0: Swap."""
    if scene.sigma_goal == NONE or scene.beta_goal == NONE or not can_swap(scene.tree, scene.beta):
        return NO_ACTION
    return SWAP_SLOT if is_above(expert, scene.beta_goal, scene.sigma_goal) else NO_ACTION


cdef int64_t move_to_parent(Expert expert, const Scene* scene) noexcept:
    """9. Beta_0 belongs under another node: Reattach. If its parent is lost, the next above will do."""
    if scene.beta_goal == NONE:
        return NO_ACTION
    cdef int index, home = expert.goals[scene.beta_goal].parent
    while home != NONE and scene.node_of[home] == NONE:
        home = expert.goals[home].parent
    cdef Nearby targets[MAX_REATTACH]
    if home != NONE:
        for index in range(reattach_targets(scene.tree, scene.beta, targets)):
            if targets[index].node == scene.node_of[home]:
                return reattach(targets[index].node)
    return NO_ACTION


cdef int64_t keep_edge(Expert expert, const Scene* scene) noexcept:
    """10. NextEdge with the usual role for the edge's dependency label, which is itself no AMR role."""
    if scene.beta == NONE:
        return NO_ACTION
    return next_edge(expert.system.default_role(scene.tree, scene.beta))


cdef int64_t keep_word(Expert expert, const Scene* scene) noexcept:
    """11. NextNode with the node's own word."""
    return expert.system.labelling(scene.tree, expert.system.concept_of(scene.tree, scene.tree.top, LEMMA))


cdef bint is_above(Expert expert, int upper, int lower) noexcept:
    while lower != NONE and lower != upper:
        lower = expert.goals[lower].parent
    return lower != NONE


ctypedef int64_t (*Rule)(Expert, const Scene*) noexcept

cdef Rule RULES[11]
RULES[:] = [
    lift_above_ancestor, insert_missing_parent, insert_missing_child, label_node, delete_leaf, replace_head,
    label_edge, reverse_edge, move_to_parent, keep_edge, keep_word,
]


cdef inline int16_t* goal_notes(const Tree* tree) noexcept:
    return <int16_t*>(<char*>tree + tree_size(tree.capacity))


cdef inline int16_t* node_notes(const Tree* tree) noexcept:
    return goal_notes(tree) + tree.capacity


cdef inline void pair(Tree* tree, int node, int goal) noexcept:
    if node != NONE:
        goal_notes(tree)[node] = goal
    if goal != NONE:
        node_notes(tree)[goal] = node


cdef class Expert:
    """`labels` has the plain label of each node of the `target.Target`."""

    def __cinit__(self, System system not None, labels, target):
        self.system = system
        self.n_goals = len(labels)
        check_target(target, self.n_goals, system.words.count)
        self.goals = <Goal*>PyMem_Calloc(self.n_goals, sizeof(Goal))
        if self.goals == NULL:
            raise MemoryError
        cdef int goal, above
        for goal in range(self.n_goals):
            role = system.candidates.role_index.get(target.roles[goal], NONE)
            concept = hash_text(labels[goal])
            self.goals[goal] = Goal(concept, target.parents[goal], role, target.words[goal], True, NONE, NONE)
        for goal in range(self.n_goals):
            above = goal if self.goals[goal].word != NONE else NONE
            while above != NONE and self.goals[above].is_wordless:
                self.goals[above].is_wordless = False
                above = self.goals[above].parent
        for goal in reversed(range(self.n_goals)):
            above = self.goals[goal].parent
            if above != NONE and self.goals[goal].is_wordless:
                self.goals[goal].next_wordless = self.goals[above].first_wordless
                self.goals[above].first_wordless = goal

    def __dealloc__(self):
        PyMem_Free(self.goals)

    cdef Py_ssize_t notes_size(self, int capacity) noexcept:
        return (capacity + self.n_goals) * sizeof(int16_t)

    cdef void start(self, Tree* tree) noexcept:
        cdef int index
        for index in range(tree.capacity):
            pair(tree, index, NONE)
        for index in range(self.n_goals):
            pair(tree, self.goals[index].word, index)

    cdef Action choose(self, const Tree* tree) noexcept:
        cdef int beta = beta_0(tree)
        cdef const int16_t* goal_of = goal_notes(tree)
        cdef Scene scene = Scene(
            tree, goal_of, node_notes(tree), beta, goal_of[tree.top], NONE if beta == NONE else goal_of[beta]
        )
        cdef int64_t action = NO_ACTION
        self.rule = 0
        while action == NO_ACTION:  # rule 10 or rule 11 always applies
            action = RULES[self.rule](self, &scene)
            self.rule += 1
        return <Action>action

    cdef void apply(self, Tree* tree, Action action) noexcept:
        """Take an action, and keep the mapping up with it."""
        cdef Kind kind = kind_of(action)
        cdef int sigma = tree.top
        cdef int goal = goal_notes(tree)[sigma]
        self.system.apply(tree, action)
        cdef const Node* newest = node_at(tree, tree.size - 1)
        if kind == DELETE_NODE or kind == REPLACE_HEAD:
            pair(tree, sigma, NONE)
            pair(tree, NONE, goal)
        elif kind == INSERT or kind == INSERT_BELOW:
            pair(tree, tree.size - 1, self.free_goal(tree, newest.concept, goal))
        elif kind == NEXT_NODE and goal == NONE:
            pair(tree, sigma, self.free_goal(tree, node_at(tree, sigma).concept, NONE))

    cdef int free_goal(self, const Tree* tree, uint32_t concept, int beside) noexcept:
        """A goal with this concept and no node, next to the goal `beside` if there is one; or NONE."""
        cdef int goal, found = NONE
        for goal in range(self.n_goals):
            if self.goals[goal].concept == concept and node_notes(tree)[goal] == NONE:
                if beside != NONE and self.goals[beside].parent == goal:
                    return goal
                if found == NONE or (self.goals[goal].parent == beside != self.goals[found].parent):
                    found = goal
        return found


cdef int check_target(target, int n_goals, int n_words) except -1:
    if not 0 < n_goals <= MAX_GOALS or any([len(column) != n_goals for column in target]):
        raise ValueError(f"a target has 1 to {MAX_GOALS} nodes, each with a parent, a role and a word")
    aligned = [word for word in target.words if word != NONE]
    if len(set(aligned)) != len(aligned) or not all([0 <= word < n_words for word in aligned]):
        raise ValueError("a target's nodes must be aligned to different words of the sentence")
    cdef list parents = list(target.parents)
    cdef int goal, steps
    for goal in parents:
        steps = 0
        while goal != NONE:
            if not 0 <= goal < n_goals or steps == n_goals:
                raise ValueError("a target's parents do not form a tree")
            goal = parents[goal]
            steps += 1
    return 0
