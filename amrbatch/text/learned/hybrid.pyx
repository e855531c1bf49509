"""The arc-hybrid transition system (Kuhlmann et al. 2011) with its dynamic oracle (Goldberg and Nivre 2013).

    SHIFT   the first word of the buffer goes onto the stack
    LEFT    the top of the stack becomes a dependent of the first word of the buffer
    RIGHT   the top of the stack becomes a dependent of the word below it

An arc takes two steps: the move, and then its label. The word that is left over at the end is the root,
so every sequence of legal actions gives one tree.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int64_t

from amrbatch.learn.episode cimport MAX_ACTIONS, Action, Choices, Episode, offer
from amrbatch.learn.hashing cimport combine
from amrbatch.text.learned.words cimport NOTHING, WORD, Words, row_of

NO_LABEL = -1  # that of the root
MAX_LABELS = MAX_ACTIONS

# Putting off a right arc may lose nothing, but a parser that is free to do so needs more iterations.
cdef float DELAY_COST = 0.5


cdef class Tree:
    """The head of each word, or -1 for the root, and the number of its label."""

    def __cinit__(self, list heads not None, list labels not None):
        self.count = len(heads)
        cdef Py_ssize_t head
        if len(labels) != self.count or not all([NO_WORD <= head < self.count for head in heads]):
            raise ValueError("each word needs a label, and a head in its sentence")
        self.arcs = <Arc*>PyMem_Calloc(self.count + 1, sizeof(Arc))
        if self.arcs == NULL:
            raise MemoryError
        cdef int word
        for word in range(self.count):
            self.arcs[word] = Arc(heads[word], labels[word], NO_WORD)
        for word in range(self.count):
            if self.arcs[word].head != NO_WORD:
                self.arcs[self.arcs[word].head].last_dependent = word

    def __dealloc__(self):
        PyMem_Free(self.arcs)


def mirrored(list heads not None, list labels not None):
    """The same tree over the words from last to first."""
    cdef int head, last = len(heads) - 1
    return [head if head == NO_WORD else last - head for head in reversed(heads)], labels[::-1]


cdef class ArcHybrid(Episode):
    """`markers` has a byte for each label: whether it is that of a function word.

    The result is the heads and the labels, as `Tree` takes them.
    """

    def __cinit__(self, Words words not None, bytes markers not None, Tree gold=None, *_):
        if not 0 < len(markers) <= MAX_LABELS:
            raise ValueError(f"a parser has 1 to {MAX_LABELS} labels, not {len(markers)}")
        if gold is not None and gold.count != words.count:
            raise ValueError(f"a tree of {gold.count} words for a sentence of {words.count}")
        self.words, self.markers, self.gold = words, markers, gold
        self.n_labels = len(markers)
        self.state_size = sizeof(Configuration) + words.count * sizeof(Node)

    cdef int start(self, void* state) except -1:
        cdef Node loose
        loose.head = loose.below = NO_WORD
        loose.label, loose.stacked, loose.marker = NO_LABEL, False, NOTHING
        loose.left = loose.right = Side(0, NO_WORD, NO_WORD, NOTHING)
        cdef int word
        (<Configuration*>state).top = NO_WORD
        for word in range(self.words.count):
            nodes_of(state)[word] = loose
        return 0

    cdef bint is_final(self, const void* state) except -1:
        cdef const Configuration* now = <const Configuration*>state
        return now.next == self.words.count and now.depth <= 1

    cdef bint allows(self, const void* state, Move move) noexcept:
        cdef const Configuration* now = <const Configuration*>state
        if move == RIGHT:
            return now.depth >= 2
        return now.next < self.words.count and (move == SHIFT or now.depth >= 1)

    cdef int label_slot(self, Move move, int label) noexcept:
        return N_MOVES + (move == RIGHT) * self.n_labels + label

    cdef int legal(self, const void* state, Choices choices) except -1:
        cdef Move pending = (<const Configuration*>state).pending
        cdef int index
        if pending != SHIFT:
            for index in range(self.n_labels):
                offer(choices, self.label_slot(pending, index))
        else:
            for index in range(<int>N_MOVES):
                if self.allows(state, <Move>index):
                    offer(choices, index)
        return 0

    cdef int head_by(self, const void* state, Move move) noexcept:
        """The head that LEFT or RIGHT gives to the top of the stack."""
        cdef const Configuration* now = <const Configuration*>state
        return now.next if move == LEFT else nodes_of(state)[now.top].below

    cdef int apply(self, void* state, Action action) except -1:
        cdef Configuration* now = <Configuration*>state
        if now.pending != SHIFT:
            self.attach(state, <int>action - self.label_slot(now.pending, 0))
        elif action == SHIFT:
            nodes_of(state)[now.next].below = now.top
            nodes_of(state)[now.next].stacked = True
            now.top = now.next
            now.next += 1
            now.depth += 1
        else:
            now.pending = <Move>action
        return 0

    cdef void attach(self, void* state, int label) noexcept:
        cdef Configuration* now = <Configuration*>state
        cdef Node* dependent = &nodes_of(state)[now.top]
        dependent.head = self.head_by(state, now.pending)
        dependent.label = label
        dependent.stacked = False
        cdef Node* head = &nodes_of(state)[dependent.head]
        cdef Side* side = &head.left if now.pending == LEFT else &head.right
        side.count += 1
        side.second = side.outermost
        side.outermost = now.top
        side.labels += combine(NOTHING, label)
        if (<const char*>self.markers)[label]:
            head.marker = row_of(self.words, now.top)[WORD]
        now.top = dependent.below
        now.depth -= 1
        now.pending = SHIFT

    cdef const Arc* gold_arcs(self) except NULL:
        if self.gold is None:
            raise ValueError("this episode has no gold tree")
        return self.gold.arcs

    cdef int move_cost(self, const void* state, Move move) except -1:
        """How many gold arcs the move puts out of reach. It is exact where the gold tree is projective."""
        cdef const Configuration* now = <const Configuration*>state
        cdef const Node* nodes = nodes_of(state)
        cdef const Arc* gold = self.gold_arcs()
        cdef int word, head, lost = 0
        if move == SHIFT:
            word = now.top
            while word != NO_WORD:
                lost += gold[word].head == now.next
                word = nodes[word].below
            head = gold[now.next].head
            # The root is like a word under the stack.
            return lost + (head != now.top and (head == NO_WORD or nodes[head].stacked))
        for word in range(now.next, gold[now.top].last_dependent + 1):
            lost += gold[word].head == now.top
        head = gold[now.top].head
        cdef bint within_reach = head >= now.next or head == nodes[now.top].below
        return lost + (within_reach and head != self.head_by(state, move))

    cdef int expert_costs(self, const void* state, Choices choices, float* costs) except -1:
        """The arcs that each action loses, or DELAY_COST. The label of a wrong arc costs nothing more."""
        cdef const Configuration* now = <const Configuration*>state
        cdef int index
        cdef const Arc* gold
        if now.pending != SHIFT:
            gold = &self.gold_arcs()[now.top]
            for index in range(choices.n_actions):
                costs[index] = gold.head == self.head_by(state, now.pending) and index != gold.label
            return 0
        cdef Move best = <Move>self.expert(state)
        cdef int least = self.move_cost(state, best)
        cdef bint arc_is_due = best == RIGHT and self.gold_arcs()[now.top].head == self.head_by(state, RIGHT)
        for index in range(choices.n_actions):
            costs[index] = self.move_cost(state, <Move>choices.actions[index]) - least
            if arc_is_due and choices.actions[index] == SHIFT and costs[index] == 0:
                costs[index] = DELAY_COST
        return 0

    cdef int64_t expert(self, const void* state) except -1:
        """The cheapest action, and of those an arc before a shift."""
        cdef const Configuration* now = <const Configuration*>state
        cdef int move, cost, label, best = -1, least = 0
        if now.pending != SHIFT:
            label = self.gold_arcs()[now.top].label
            return self.label_slot(now.pending, label if 0 <= label < self.n_labels else 0)
        for move in range(<int>N_MOVES):
            if self.allows(state, <Move>move):
                cost = self.move_cost(state, <Move>move)
                if best < 0 or cost <= least:
                    best, least = move, cost
        return best

    cdef double loss(self, const void* state) except? -1:
        """The number of words with a wrong head or label."""
        cdef const Arc* gold = self.gold_arcs()
        cdef const Node* nodes = nodes_of(state)
        cdef int word, wrong = 0
        for word in range(self.words.count):
            wrong += nodes[word].head != gold[word].head or nodes[word].label != gold[word].label
        return wrong

    cdef object result(self, const void* state):
        cdef const Node* nodes = nodes_of(state)
        cdef int word, count = self.words.count
        return [nodes[word].head for word in range(count)], [nodes[word].label for word in range(count)]
