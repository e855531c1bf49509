"""The factors of section 3. Each is over binary variables, and can do two things:

maximise   find its best configuration, given a score for each variable
project    solve AD3's quadratic subproblem: the marginals q of the distribution over its configurations that
           has the highest  E[own score] - eta / 2 * |q - target|^2
"""

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport uint8_t
from libc.string cimport memcpy, memset

from amrbatch.learn.arena cimport Arena

import numpy as np

cdef enum:
    MOST_MEMBERS = 32  # of an active set
    MOST_STEPS = 30  # of the active-set method in one call; it goes on from there in the next

cdef double TOLERANCE = 1e-7
cdef double RIDGE = 1e-9  # with this, a member that depends on the others drives one of them out


cdef class Factor:
    cdef int allot(self, Arena arena, int size) except -1:
        self.arena, self.size = arena, size
        self.variables = <int*>arena.take(size, sizeof(int))
        return 0

    cdef double maximise(self, const double* scores, uint8_t* best) noexcept:
        """Returns the factor's own score for `best`, without those of the variables."""
        return 0

    cdef void project(self, const double* target, double eta, double* marginals) noexcept:
        pass

    def best(self, scores):
        """`maximise` from Python: the configuration, and the factor's own score for it."""
        cdef const double[::1] given = np.array(scores, float).reshape(self.size)
        cdef uint8_t[::1] chosen = np.zeros(self.size, np.uint8)
        own = self.maximise(&given[0], &chosen[0])
        return tuple(chosen), own

    def nearest(self, target, double eta):
        """`project` from Python."""
        cdef const double[::1] given = np.array(target, float).reshape(self.size)
        cdef double[::1] marginals = np.zeros(self.size)
        self.project(&given[0], eta, &marginals[0])
        return list(marginals)


cdef inline double clip(double value) noexcept:
    return min(max(value, 0.0), 1.0)


cdef class Pair(Factor):
    """Has `score` if both of its variables are on."""

    def __init__(self, double score):
        self.allot(Arena(), 2)
        self.score = score

    cdef double maximise(self, const double* scores, uint8_t* best) noexcept:
        if scores[0] + scores[1] + self.score > max(scores[0], scores[1], 0.0):
            best[0] = best[1] = True
            return self.score
        best[0] = scores[0] > 0 and scores[0] >= scores[1]
        best[1] = scores[1] > 0 and not best[0]
        return 0

    cdef void project(self, const double* target, double eta, double* marginals) noexcept:
        """In closed form. A negative score is a positive one with the second variable negated."""
        cdef double first = target[0], second = target[1], pull = self.score / eta
        if self.score < 0:
            first, second, pull = first + pull, 1 - second, -pull
        if first > second + pull:
            second += pull
        elif second > first + pull:
            first += pull
        else:
            first = second = (first + second + pull) / 2
        marginals[0] = clip(first)
        marginals[1] = 1 - clip(second) if self.score < 0 else clip(second)


cdef Pair new_pair(Arena arena, int first, int second, double score):
    cdef Pair pair = Pair.__new__(Pair)
    pair.allot(arena, 2)
    pair.variables[0], pair.variables[1], pair.score = first, second, score
    return pair


cdef class AtMostOne(Factor):
    def __init__(self, int size):
        self.allot(Arena(), max(size, 1))

    cdef double maximise(self, const double* scores, uint8_t* best) noexcept:
        cdef int index, highest = 0
        for index in range(self.size):
            best[index] = False
            if scores[index] > scores[highest]:
                highest = index
        best[highest] = scores[highest] > 0
        return 0

    cdef void project(self, const double* target, double eta, double* marginals) noexcept:
        """Lower all by one amount, until the positive ones add up to 1 at most (Michelot 1986)."""
        cdef double total, lowered = 0
        cdef int index, above, before = -1
        while True:
            total, above = 0, 0
            for index in range(self.size):
                if target[index] > lowered:
                    total += target[index]
                    above += 1
            if above == before or total - above * lowered <= 1:
                break
            lowered, before = (total - 1) / above, above
        for index in range(self.size):
            marginals[index] = max(target[index] - lowered, 0.0)


cdef class ActiveSet(Factor):
    """Projects with nothing but `maximise` (Martins et al. 2015). The set lasts from call to call."""

    cdef int allot(self, Arena arena, int size) except -1:
        Factor.allot(self, arena, size)
        self.room = min(size + 2, <int>MOST_MEMBERS)
        self.members = <uint8_t*>arena.take(self.room + 1, size)
        self.own_scores = <double*>arena.take(self.room * (self.room + 4) + size, sizeof(double))
        self.shares = self.own_scores + self.room
        self.wanted = self.shares + self.room
        self.unit = self.wanted + self.room
        self.gram = self.unit + self.room
        self.scores = self.gram + self.room * self.room
        return 0

    cdef void project(self, const double* target, double eta, double* marginals) noexcept:
        cdef uint8_t* found
        cdef double own, gain
        cdef int index
        if self.count == 0:
            for index in range(self.size):
                self.scores[index] = eta * (target[index] - 0.5)
            self.own_scores[0], self.shares[0], self.count = self.maximise(self.scores, self.members), 1, 1
        for _ in range(MOST_STEPS):
            if self.count > 1:
                self.solve_equalities(target, eta)
                if not self.move_towards_wanted():
                    continue
            self.mix(marginals)
            for index in range(self.size):
                self.scores[index] = eta * (target[index] - marginals[index])
            found = self.members + self.count * self.size
            own = self.maximise(self.scores, found)
            gain = own - self.own_scores[0]  # all members score the same here
            for index in range(self.size):
                gain += self.scores[index] * (found[index] - self.members[index])
            if gain <= TOLERANCE * eta or self.count == self.room:
                return
            self.own_scores[self.count], self.shares[self.count] = own, 0
            self.count += 1
        self.mix(marginals)

    cdef void solve_equalities(self, const double* target, double eta) noexcept:
        """The best shares for the members that add up to 1, even if some are negative."""
        cdef int row, column, index, common, n = self.count
        cdef const uint8_t* member
        for row in range(n):
            member = self.members + row * self.size
            self.wanted[row], self.unit[row] = (self.own_scores[row] - self.own_scores[0]) / eta, 1
            for index in range(self.size):
                self.wanted[row] += target[index] * member[index]
            for column in range(row + 1):
                common = 1  # which changes no solution, and keeps the empty configuration from being null
                for index in range(self.size):
                    common += member[index] & self.members[column * self.size + index]
                self.gram[row * n + column] = common + (RIDGE if row == column else 0)
        factorise(self.gram, n)
        substitute(self.gram, n, self.wanted)
        substitute(self.gram, n, self.unit)
        cdef double excess = -1, units = 0
        for row in range(n):
            excess += self.wanted[row]
            units += self.unit[row]
        for row in range(n):
            self.wanted[row] -= excess / units * self.unit[row]

    cdef bint move_towards_wanted(self) noexcept:
        """Whether it got there. If not, a member's share has fallen to 0, and it has left."""
        cdef double limit, step = 1
        cdef int member, blocking = -1
        for member in range(self.count):
            if self.wanted[member] < 0:
                limit = self.shares[member] / (self.shares[member] - self.wanted[member])
                if limit < step:
                    step, blocking = limit, member
        for member in range(self.count):
            self.shares[member] += step * (self.wanted[member] - self.shares[member])
            self.shares[member] = max(self.shares[member], 0.0)
        if blocking >= 0:
            self.remove(blocking)
        return blocking < 0

    cdef void remove(self, int member) noexcept:
        self.count -= 1
        if member != self.count:
            self.shares[member] = self.shares[self.count]
            self.own_scores[member] = self.own_scores[self.count]
            memcpy(self.members + member * self.size, self.members + self.count * self.size, self.size)
        if self.count == 1:
            self.shares[0] = 1

    cdef void mix(self, double* marginals) noexcept:
        cdef int member, index
        memset(marginals, 0, self.size * sizeof(double))
        for member in range(self.count):
            for index in range(self.size):
                marginals[index] += self.shares[member] * self.members[member * self.size + index]


cdef void factorise(double* matrix, int n) noexcept:
    """Cholesky's factor, in the place of the lower triangle."""
    cdef int row, column, k
    cdef double rest
    for row in range(n):
        for column in range(row + 1):
            rest = matrix[row * n + column]
            for k in range(column):
                rest -= matrix[row * n + k] * matrix[column * n + k]
            matrix[row * n + column] = (
                sqrt(max(rest, RIDGE)) if row == column else rest / matrix[column * (n + 1)]
            )


cdef void substitute(const double* factor, int n, double* vector) noexcept:
    cdef int row, k
    for row in range(n):
        for k in range(row):
            vector[row] -= factor[row * n + k] * vector[k]
        vector[row] /= factor[row * (n + 1)]
    for row in range(n - 1, -1, -1):
        for k in range(row + 1, n):
            vector[row] -= factor[k * n + row] * vector[k]
        vector[row] /= factor[row * (n + 1)]


cdef class Automaton(ActiveSet):
    """Equations 3 and 4. `steps[i][j]` scores variable j as the next that is on after variable i - 1.

    Row 0 is START, and the last column is END.
    """

    def __init__(self, steps):
        self.allot_steps(Arena(), max(len(steps) - 1, 1))
        for index, score in enumerate(np.reshape(steps, (self.size + 1) ** 2)):
            self.steps[index] = score

    cdef int allot_steps(self, Arena arena, int size) except -1:
        self.allot(arena, size)
        self.steps = <double*>arena.take((size + 1) * (size + 1), sizeof(double))
        self.totals = <double*>arena.take(size + 2, sizeof(double))
        self.previous = <int*>arena.take(size + 2, sizeof(int))
        return 0

    cdef double maximise(self, const double* scores, uint8_t* best) noexcept:
        cdef int to, before, width = self.size + 1
        cdef double total, highest, own = 0
        for to in range(width):
            highest = -INFINITY
            for before in range(to + 1):
                total = self.totals[before] + self.steps[before * width + to]
                if total > highest:
                    highest, self.previous[to] = total, before
            self.totals[to + 1] = highest + (scores[to] if to < self.size else 0)
        memset(best, 0, self.size)
        to = self.size
        while to >= 0:
            own += self.steps[self.previous[to] * width + to]
            to = self.previous[to] - 1
            if to >= 0:
                best[to] = True
        return own


cdef class Frame(ActiveSet):
    """The arc-factored component of one predicate.

    Its variables are the arcs, and then the labelled arcs that other factors watch: `labels[i]` of them for
    arc i. Of an arc's other labels only the best matters, whose score is in `free_scores`.
    """

    def __init__(self, double predicate, free_scores, labels):
        if not len(free_scores) == len(labels) > 0 or min(labels) < 0:
            raise ValueError("each arc has a free score and a number of labels")
        self.allot_arcs(Arena(), len(labels), sum(labels))
        self.predicate = predicate
        for arc in range(self.n_arcs):
            self.free_scores[arc] = free_scores[arc]
            self.label_ends[arc] = self.n_arcs + sum(labels[:arc + 1])

    cdef int allot_arcs(self, Arena arena, int n_arcs, int n_labels) except -1:
        self.allot(arena, n_arcs + n_labels)
        self.n_arcs = n_arcs
        self.free_scores = <double*>arena.take(n_arcs, sizeof(double))
        self.label_ends = <int*>arena.take(n_arcs, sizeof(int))
        return 0

    cdef double maximise(self, const double* scores, uint8_t* best) noexcept:
        """Algorithm 1."""
        cdef double highest, total = self.predicate, own = self.predicate
        cdef int arc, chosen, label = self.n_arcs
        memset(best, 0, self.size)
        for arc in range(self.n_arcs):
            highest, chosen = self.free_scores[arc], -1
            while label < self.label_ends[arc]:
                if scores[label] > highest:
                    highest, chosen = scores[label], label
                label += 1
            if scores[arc] + highest > 0:
                total += scores[arc] + highest
                best[arc] = True
                if chosen >= 0:
                    best[chosen] = True
                else:
                    own += highest
        if total > 0:
            return own
        memset(best, 0, self.size)
        return 0
