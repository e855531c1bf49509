"""Following a policy through an episode: Algorithm 1, and lines 6 to 14 of Algorithm 2."""

from libc.math cimport INFINITY, NAN
from libc.stdint cimport int64_t, uint64_t

from amrbatch.learn.episode cimport MAX_ACTIONS, Action, Choices, Episode, State
from amrbatch.learn.hashing cimport draw, draw_fraction
from amrbatch.learn.records cimport RecordWriter
from amrbatch.learn.weights cimport Weights, best_of

# The least that an action is taken to cost when it was not explored: one mistake.
cdef float UNEXPLORED_COST = 1


cdef class Policy:
    """The learned policy: the legal action with the best score. One thread may use it at a time."""

    cdef Weights weights
    cdef Choices choices
    cdef float scores[MAX_ACTIONS]

    def __cinit__(self, Weights weights not None):
        self.weights = weights
        self.choices = Choices()

    cdef int64_t act(self, Episode episode, const void* state) except -1:
        if self.choices.list_actions(episode, state) == 1:
            return self.choices.actions[0]
        self.choices.list_features(episode, state)
        self.weights.score(self.choices, self.scores)
        return self.choices.actions[best_of(self.scores, self.choices.n_actions)]


def decode(Episode episode not None, Weights weights not None):
    """Algorithm 1: the result of acting greedily from the start."""
    cdef Policy policy = Policy(weights)
    cdef State state = State(episode)
    while not episode.is_final(state.memory):
        episode.apply(state.memory, <Action>policy.act(episode, state.memory))
    return episode.result(state.memory)


def follow_expert(Episode episode not None):
    """The result of doing as the expert does from the start."""
    cdef State state = State(episode)
    while not episode.is_final(state.memory):
        episode.apply(state.memory, <Action>episode.expert(state.memory))
    return episode.result(state.memory)


cdef class Collector:
    """Makes the instances of one iteration, by its `imitation.Plan` and the last classifier, if any."""

    cdef double expert_share, tau
    cdef bint rolls_out, focused, keeps_unexplored
    cdef int horizon, roll_out_limit
    cdef Policy policy  # None in the first iteration

    cdef Episode episode
    cdef State state, branch
    cdef uint64_t stream
    cdef RecordWriter record
    cdef Choices choices
    cdef float scores[MAX_ACTIONS]
    cdef float costs[MAX_ACTIONS]
    cdef bint explored[MAX_ACTIONS]

    def __cinit__(self, plan, Weights weights):
        self.policy = None if weights is None else Policy(weights)
        self.expert_share = plan.expert_share
        self.rolls_out = plan.rolls_out
        self.focused = plan.horizon is not None
        self.horizon = plan.horizon or 0
        self.tau = plan.tau
        self.roll_out_limit = min(plan.roll_out_limit, MAX_ACTIONS)
        self.keeps_unexplored = plan.keeps_unexplored
        self.choices = Choices()

    def collect(self, Episode episode not None, uint64_t seed):
        """Roll in, and cost the actions of each state on the way. Returns the record of the instances."""
        self.episode = episode
        self.state, self.branch = State(episode), State(episode)
        self.stream = seed
        self.record = RecordWriter()
        cdef int chosen
        while not episode.is_final(self.state.memory):
            chosen = 0
            if self.choices.list_actions(episode, self.state.memory) > 1:
                chosen = self.visit()
            self.record.add_step(self.choices.actions[chosen])
            episode.apply(self.state.memory, self.choices.actions[chosen])
        return self.record.finish()

    cdef int visit(self) except -1:
        """Record the present state, and return the index of the action that the roll-in takes."""
        cdef int expert = self.choices.index_of(<Action>self.episode.expert(self.state.memory))
        if expert < 0:
            raise RuntimeError("the expert chose an action that is not legal")
        self.choices.list_features(self.episode, self.state.memory)
        if self.policy is not None:
            self.policy.weights.score(self.choices, self.scores)

        if self.rolls_out:
            self.cost_by_roll_outs(self.explore(expert))
        else:
            self.episode.expert_costs(self.state.memory, self.choices, self.costs)
        if any_positive(self.costs, self.choices.n_actions):
            self.record.add_instance(self.choices, self.costs, self.choices.actions[expert])

        if self.expert_acts(&self.stream):
            return expert
        return best_of(self.scores, self.choices.n_actions)

    cdef bint expert_acts(self, uint64_t* stream) noexcept:
        return self.policy is None or draw_fraction(stream) < self.expert_share

    cdef int explore(self, int expert) noexcept:
        """Targeted exploration (section 4.1): mark the expert's action and those within tau of the best.

        With no classifier yet, random scores and no threshold pick the actions at random.
        Returns how many were marked.
        """
        cdef int index, best, count = 1
        cdef double threshold = -INFINITY
        for index in range(self.choices.n_actions):
            self.explored[index] = index == expert
            if self.policy is None:
                self.scores[index] = <float>draw_fraction(&self.stream)
        if self.policy is not None:
            threshold = self.scores[best_of(self.scores, self.choices.n_actions)] - self.tau
        while count < self.roll_out_limit:
            best = -1
            for index in range(self.choices.n_actions):
                if not self.explored[index] and (best < 0 or self.scores[index] > self.scores[best]):
                    best = index
            if best < 0 or self.scores[best] < threshold:
                break
            self.explored[best] = True
            count += 1
        return count

    cdef int cost_by_roll_outs(self, int n_explored) except -1:
        """Lines 8 to 13: each explored action costs its loss, less the least loss."""
        cdef double losses[MAX_ACTIONS]
        cdef double least = INFINITY
        cdef float worst = UNEXPLORED_COST
        cdef int index
        # All roll-outs of a state get the same random numbers, so that their difference has less noise.
        cdef uint64_t seed = draw(&self.stream)
        for index in range(self.choices.n_actions):
            if self.explored[index]:
                losses[index] = self.roll_out(self.choices.actions[index], seed) if n_explored > 1 else 0
                least = min(least, losses[index])
        for index in range(self.choices.n_actions):
            if self.explored[index]:
                self.costs[index] = <float>(losses[index] - least)
                worst = max(worst, self.costs[index])
        for index in range(self.choices.n_actions):
            if not self.explored[index]:
                self.costs[index] = worst if self.keeps_unexplored else NAN
        return 0

    cdef double roll_out(self, Action first, uint64_t stream) except? -1:
        """The loss at the end of the trajectory that leaves the present state by `first`."""
        cdef Episode episode = self.episode
        cdef void* branch = self.branch.memory
        cdef int step = 0
        cdef bint by_expert
        self.record.roll_outs += 1
        self.branch.copy_from(self.state)
        episode.apply(branch, first)
        while not episode.is_final(branch):
            if self.focused:  # section 4.2
                by_expert = self.policy is None or step >= self.horizon
            else:
                by_expert = self.expert_acts(&stream)
            if by_expert:
                episode.apply(branch, <Action>episode.expert(branch))
            else:
                episode.apply(branch, <Action>self.policy.act(episode, branch))
            step += 1
        return episode.loss(branch)


cdef bint any_positive(const float* costs, int count) noexcept:
    """Where no action is worse than another, there is nothing to learn."""
    cdef int index
    for index in range(count):
        if costs[index] > 0:
            return True
    return False
