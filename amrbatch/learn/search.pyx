"""Following a policy through an episode: Algorithm 1, and lines 6 to 14 of Algorithm 2."""

from libc.math cimport INFINITY, NAN
from libc.stdint cimport uint64_t
from libc.string cimport memset

from amrbatch.learn.episode cimport MAX_ACTIONS, Action, Choices, Episode, State
from amrbatch.learn.hashing cimport draw, draw_fraction
from amrbatch.learn.policy cimport Policy
from amrbatch.learn.recall cimport Recall, Recurring
from amrbatch.learn.records cimport RecordWriter
from amrbatch.learn.weights cimport best_of

# The least that an action is taken to cost when it was not explored: one mistake.
cdef float UNEXPLORED_COST = 1


def decode(Episode episode not None, classifiers not None):
    """Algorithm 1: the result of acting greedily from the start."""
    cdef Policy policy = Policy(classifiers)
    cdef State state = State(episode)
    while not episode.is_final(state.memory):
        episode.apply(state.memory, <Action>policy.act(episode, state.memory, NULL))
    return episode.result(state.memory)


def follow_expert(Episode episode not None):
    """The result of doing as the expert does from the start."""
    cdef State state = State(episode)
    while not episode.is_final(state.memory):
        episode.apply(state.memory, <Action>episode.expert(state.memory))
    return episode.result(state.memory)


def empty_record():
    """For an example that an iteration leaves out."""
    return RecordWriter().finish()


cdef class Collector:
    """Makes the instances of one iteration, by its `imitation.Plan` and the learned policy, if any."""

    cdef double roll_in_share, roll_out_share, tau
    cdef bint rolls_out, by_trajectory, focused, explores_one, keeps_unexplored
    cdef int horizon, roll_out_limit, samples
    cdef Policy policy  # None in the first iteration

    cdef Episode episode
    cdef Recall recall  # None if the episode has no fingerprints, or the policy is a mixture
    cdef State state, branch
    cdef uint64_t stream
    cdef RecordWriter record
    cdef Choices choices
    cdef float scores[MAX_ACTIONS]
    cdef float costs[MAX_ACTIONS]
    cdef bint explored[MAX_ACTIONS]

    def __cinit__(self, plan, classifiers):
        self.policy = None if classifiers is None else Policy(classifiers)
        self.roll_in_share = plan.roll_in_share
        self.rolls_out = plan.roll_out_share is not None
        self.roll_out_share = plan.roll_out_share or 0
        self.by_trajectory = plan.by_trajectory
        self.focused = plan.horizon is not None
        self.horizon = plan.horizon or 0
        self.explores_one = plan.explores_one
        self.tau = plan.tau
        self.roll_out_limit = min(plan.roll_out_limit or MAX_ACTIONS, MAX_ACTIONS)
        self.samples = plan.samples
        self.keeps_unexplored = plan.keeps_unexplored
        self.choices = Choices()

    def collect(self, Episode episode not None, uint64_t seed):
        """Roll in, and cost the actions of the states on the way. Returns the record of the instances."""
        self.episode = episode
        self.state, self.branch = State(episode), State(episode)
        recalls = self.rolls_out and self.policy is not None and isinstance(episode, Recurring)
        self.recall = Recall(self.policy, episode) if recalls and len(self.policy.parts) == 1 else None
        self.stream = seed
        self.record = RecordWriter()
        path = self.roll_in()
        if self.explores_one:
            self.deviate_once(path)
        return self.record.finish()

    cdef list roll_in(self):
        """Line 6. Returns the index of each action taken, with the number that there were to choose from."""
        cdef list path = []
        cdef int chosen, expert, step = 0
        while not self.episode.is_final(self.state.memory):
            chosen = 0
            if self.choices.list_actions(self.episode, self.state.memory) > 1:
                expert = self.look()
                if not self.explores_one:
                    self.add_instance(step, expert, self.explore(expert) if self.rolls_out else 0)
                chosen = expert
                if not self.expert_acts(self.roll_in_share, &self.stream):
                    chosen = best_of(self.scores, self.choices.n_actions)
            if self.explores_one:
                path.append((chosen, self.choices.n_actions))
            self.record.add_step(self.choices.actions[chosen])
            self.episode.apply(self.state.memory, self.choices.actions[chosen])
            step += 1
        return path

    cdef int deviate_once(self, list path) except -1:
        """At one random step of the roll-in, cost one random action against the one that was taken."""
        steps = [step for step, (_, n_actions) in enumerate(path) if n_actions > 1]
        if not steps:
            return 0
        cdef int taken, step = steps[draw(&self.stream) % len(steps)]
        self.state = State(self.episode)
        for taken, _ in path[:step]:
            self.choices.list_actions(self.episode, self.state.memory)
            self.episode.apply(self.state.memory, self.choices.actions[taken])
        cdef int count = self.choices.list_actions(self.episode, self.state.memory)
        cdef int expert = self.look()
        taken = path[step][0]
        memset(self.explored, False, count * sizeof(bint))
        self.explored[taken] = self.explored[(taken + 1 + draw(&self.stream) % (count - 1)) % count] = True
        return self.add_instance(step, expert, 2)

    cdef int look(self) except -1:
        """Find the features and scores of the present state. Returns the index of the expert's action."""
        cdef int expert = self.choices.index_of(<Action>self.episode.expert(self.state.memory))
        if expert < 0:
            raise RuntimeError("the expert chose an action that is not legal")
        self.choices.list_features(self.episode, self.state.memory)
        if self.policy is not None:
            self.policy.score(self.choices, self.scores, &self.stream)
        return expert

    cdef int add_instance(self, int step, int expert, int n_explored) except -1:
        if self.rolls_out:
            self.cost_by_roll_outs(n_explored)
        else:
            self.episode.expert_costs(self.state.memory, self.choices, self.costs)
        if any_positive(self.costs, self.choices.n_actions):
            self.record.add_instance(step, self.choices, self.costs, self.choices.actions[expert])
        return 0

    cdef bint expert_acts(self, double share, uint64_t* stream) noexcept:
        return self.policy is None or draw_fraction(stream) < share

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
        # All actions of a state get the same random numbers, so that their difference has less noise.
        cdef uint64_t seed = draw(&self.stream)
        for index in range(self.choices.n_actions):
            if self.explored[index]:
                losses[index] = self.mean_loss(self.choices.actions[index], seed) if n_explored > 1 else 0
                least = min(least, losses[index])
        for index in range(self.choices.n_actions):
            if self.explored[index]:
                self.costs[index] = <float>(losses[index] - least)
                worst = max(worst, self.costs[index])
        for index in range(self.choices.n_actions):
            if not self.explored[index]:
                self.costs[index] = worst if self.keeps_unexplored else NAN
        return 0

    cdef double mean_loss(self, Action first, uint64_t seed) except? -1:
        cdef double total = 0
        for _ in range(self.samples):
            total += self.roll_out(first, draw(&seed))
        return total / self.samples

    cdef double roll_out(self, Action first, uint64_t stream) except? -1:
        """The loss at the end of the trajectory that leaves the present state by `first`."""
        cdef Episode episode = self.episode
        cdef void* branch = self.branch.memory
        cdef int step = 0
        cdef bint by_expert = self.expert_acts(self.roll_out_share, &stream)
        self.record.roll_outs += 1
        self.branch.copy_from(self.state)
        episode.apply(branch, first)
        while not episode.is_final(branch):
            if self.focused:  # section 4.2
                by_expert = self.policy is None or step >= self.horizon
            elif not self.by_trajectory:
                by_expert = self.expert_acts(self.roll_out_share, &stream)
            if by_expert:
                episode.apply(branch, <Action>episode.expert(branch))
            elif self.recall is not None:
                episode.apply(branch, <Action>self.recall.act(branch, &stream))
            else:
                episode.apply(branch, <Action>self.policy.act(episode, branch, &stream))
            step += 1
        return episode.loss(branch)


cdef bint any_positive(const float* costs, int count) noexcept:
    """Where no action is worse than another, there is nothing to learn."""
    cdef int index
    for index in range(count):
        if costs[index] > 0:
            return True
    return False
