"""The transition system as a task for the learning engine."""

from libc.stdint cimport int64_t, uint64_t

from amrbatch.amr.transition cimport actions
from amrbatch.amr.transition.actions cimport LEMMA, UNLABELLED, kind_of, parameter_of
from amrbatch.amr.transition.candidates cimport Candidates
from amrbatch.amr.transition.expert cimport Expert
from amrbatch.amr.transition.features cimport Features
from amrbatch.amr.transition.loss cimport NaiveSmatch
from amrbatch.amr.transition.outlook cimport fingerprint_actions
from amrbatch.amr.transition.system cimport System
from amrbatch.amr.transition.tree cimport (
    INSERTED, NONE, PENDING, Node, Tree, beta_0, node_at, plant, tree_size,
)
from amrbatch.amr.transition.words cimport Words
from amrbatch.learn.episode cimport Action, Choices, State
from amrbatch.learn.recall cimport Recurring

from amrbatch.amr.transition.views import Move, Stand

cdef enum:
    LEAST_STOP = 300  # the paper's hard stop (section 4.3)
    STEPS_PER_WORD = 8  # what a longer sentence gets instead
    NODES_PER_WORD = 3
    SPARE_NODES = 12

cdef double STEPS_PER_MISTAKE = 5  # the penalty of T/5, which prefers the shorter way (section 4.4)

KINDS = ("NextEdge", "NextNode", "Swap", "ReplaceHead", "Reattach", "DeleteNode", "Insert", "InsertBelow")
GENERAL = {actions.LEMMA: "LEMMA", actions.WORD: "WORD", actions.VERB: "VERB", actions.KEEP: "WORD"}


cdef class Parsing(Recurring):
    """A sentence with no gold graph. Its result is a list of `views.Stand`, each after its parent."""

    cdef object sentence
    cdef System system
    cdef Features extractor
    cdef int capacity, stop

    def __init__(self, words, Candidates candidates not None, Features features not None, clusters):
        self.sentence = words
        self.system = System(Words(words, candidates, clusters), candidates)
        self.extractor = features
        self.capacity = NODES_PER_WORD * len(words) + SPARE_NODES
        self.stop = max(LEAST_STOP, STEPS_PER_WORD * len(words))
        self.state_size = tree_size(self.capacity)

    cdef int start(self, void* state) except -1:
        if self.state_size == 0:
            raise ValueError("the episode has no sentence")
        plant(<Tree*>state, self.system.words.heads, self.system.words.count, self.capacity)
        return 0

    cdef bint is_final(self, const void* state) except -1:
        cdef const Tree* tree = <const Tree*>state
        return tree.top == NONE or tree.steps > self.stop

    cdef int legal(self, const void* state, Choices choices) except -1:
        return self.system.list_legal(<const Tree*>state, choices)

    cdef int features(self, const void* state, Choices choices) except -1:
        return self.extractor.extract(self.system, <const Tree*>state, choices)

    cdef int fingerprints(self, const void* state, Choices choices, uint64_t* prints) except -1:
        fingerprint_actions(<const Tree*>state, choices, self.extractor.sees_wide, prints)
        return 0

    cdef int apply(self, void* state, Action action) except -1:
        self.system.apply(<Tree*>state, action)
        return 0

    cdef object result(self, const void* state):
        """Whatever the hard stop has left unlabelled gets its lemma and the default role."""
        cdef const Tree* tree = <const Tree*>state
        cdef list stands = [self.stand(tree, tree.root, NONE)], order = [tree.root]
        cdef int child, place = 0
        while place < len(order):
            child = node_at(tree, order[place]).first_child
            while child != NONE:
                order.append(child)
                stands.append(self.stand(tree, child, place))
                child = node_at(tree, child).next_sibling
            place += 1
        return stands

    cdef object stand(self, const Tree* tree, int index, int parent):
        cdef const Node* node = node_at(tree, index)
        cdef int role = self.system.default_role(tree, index) if node.role == PENDING else node.role
        label = self.spell(node, LEMMA if node.label == UNLABELLED else node.label)
        roles = self.system.candidates.lexicon.roles
        return Stand(label, parent, roles[role], node.word, node.site, node.flags & INSERTED != 0)

    cdef str spell(self, const Node* node, int label):
        if label == actions.KEEP:
            label = node.label
        if label >= 0:
            return self.system.candidates.lexicon.labels[label]
        word = self.sentence[node.word]
        if label == actions.WORD:
            return word.text.lower()
        return word.lemma + "-01" if label == actions.VERB else word.lemma

    def explain(self, State state not None, Action action):
        """What a legal action would do in a state of this episode, as a `views.Move`."""
        if state.episode is not self or action not in state.legal():
            raise ValueError(f"action {action} is not legal in this state")
        return self.move(<const Tree*>state.memory, action)

    cdef object move(self, const Tree* tree, Action action):
        cdef int kind = kind_of(action), parameter = parameter_of(action), beta = beta_0(tree)
        label = None
        if kind == actions.NEXT_EDGE:
            label = self.system.candidates.lexicon.roles[parameter]
        elif kind == actions.NEXT_NODE or kind == actions.INSERT or kind == actions.INSERT_BELOW:
            label = self.spell(node_at(tree, tree.top), parameter)
        return Move(
            KINDS[kind],
            label,
            GENERAL.get(parameter) if kind == actions.NEXT_NODE else None,
            self.stand(tree, tree.top, NONE),
            None if beta == NONE else self.stand(tree, beta, NONE),
            self.stand(tree, parameter, NONE) if kind == actions.REATTACH else None,
        )


cdef class Training(Parsing):
    """A sentence with its gold graph: plain `labels`, `edges` without numbers, and the expert's `target`."""

    cdef Expert guide
    cdef NaiveSmatch judge
    cdef public object count_mistakes  # None, or a function of a result that stands in for Naive Smatch

    def __init__(self, words, candidates, features, clusters, labels, edges, target):
        Parsing.__init__(self, words, candidates, features, clusters)
        size, self.state_size = self.state_size, 0  # unusable until it is whole
        self.guide = Expert(self.system, labels, target)
        self.judge = NaiveSmatch(self.system, labels, edges)
        self.state_size = size + self.guide.notes_size(self.capacity)

    cdef int start(self, void* state) except -1:
        Parsing.start(self, state)
        self.guide.start(<Tree*>state)
        return 0

    cdef int apply(self, void* state, Action action) except -1:
        self.guide.apply(<Tree*>state, action)
        return 0

    cdef int64_t expert(self, const void* state) except -1:
        return self.guide.choose(<const Tree*>state)

    cdef double loss(self, const void* state) except? -1:
        cdef const Tree* tree = <const Tree*>state
        cdef double length = tree.steps / STEPS_PER_MISTAKE
        if self.count_mistakes is not None:
            return self.count_mistakes(self.result(state)) + length
        return self.judge.count_mistakes(tree) + length

    def demonstrate(self):
        """The expert's trajectory: the number of each rule that it used, with its `views.Move`."""
        cdef State state = State(self)
        cdef Tree* tree = <Tree*>state.memory
        cdef Action action
        steps = []
        while not self.is_final(tree):
            action = self.guide.choose(tree)
            steps.append((self.guide.rule, self.move(tree, action)))
            self.guide.apply(tree, action)
        return steps
