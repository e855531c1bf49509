"""Alternating directions dual decomposition (Martins et al. 2015), over binary variables.

Each factor solves a small quadratic problem that draws it to the mean of the others' answers. The multipliers
then raise the price of disagreeing. The mean converges to the optimum of the linear relaxation.
"""

from libc.math cimport fabs
from libc.stdint cimport uint8_t

from amrbatch.learn.arena cimport Arena
from amrbatch.sdp.factors cimport Factor

cdef enum:
    ADAPT_EVERY = 4  # iterations
    ADAPT_UNTIL = 100

cdef double TOLERANCE = 1e-6  # on the sums of squared residuals
cdef double UNMOVED = 1e-10
cdef double NEARLY_WHOLE = 0.01
cdef double IMBALANCE = 25  # of the squared residuals, at which eta is doubled or halved


cdef class FactorGraph:
    def __cinit__(self, Arena arena not None, int most_variables):
        self.arena, self.factors = arena, []
        self.variables = <Variable*>arena.take(most_variables, sizeof(Variable))

    cdef int add_variable(self, double score) noexcept:
        self.variables[self.n_variables].score = score
        self.n_variables += 1
        return self.n_variables - 1

    cdef int solve(self, int most_iterations) except -1:
        """Leaves the answer in each variable's `mean`."""
        cdef double disagreement, movement, scale = UNMOVED
        cdef int index
        self.link()
        if self.n_links == self.n_variables:  # no variable is shared, so the factors are independent
            self.bound()
            for index in range(self.n_links):
                self.variables[self.linked[index]].mean = self.chosen[index]
            self.is_integral = True
            return 0
        for index in range(self.n_variables):
            scale += fabs(self.variables[index].score) / self.n_variables
            self.variables[index].mean, self.variables[index].has_moved = 0.5, True
        cdef double eta = scale / 4
        while self.iterations < most_iterations:
            self.iterations += 1
            self.project_all(eta)
            disagreement, movement = self.gather(eta)
            movement *= (eta / scale) * (eta / scale)
            if disagreement < TOLERANCE and movement < TOLERANCE:
                self.is_integral = True
                for index in range(self.n_variables):
                    self.is_integral &= fabs(self.variables[index].mean - 0.5) > 0.5 - NEARLY_WHOLE
                break
            if self.iterations % ADAPT_EVERY == 0 and self.iterations < ADAPT_UNTIL:
                if disagreement > IMBALANCE * movement:
                    eta = min(2 * eta, 8 * scale)
                elif movement > IMBALANCE * disagreement:
                    eta /= 2
        return 0

    cdef int link(self) except -1:
        cdef Factor factor
        cdef int index, link = 0
        for factor in self.factors:
            self.n_links += factor.size
        self.linked = <int*>self.arena.take(self.n_links, sizeof(int))
        self.marginals = <double*>self.arena.take(self.n_links, sizeof(double))
        self.multipliers = <double*>self.arena.take(self.n_links, sizeof(double))
        self.scratch = <double*>self.arena.take(self.n_links, sizeof(double))
        self.chosen = <uint8_t*>self.arena.take(self.n_links, 1)
        for factor in self.factors:
            for index in range(factor.size):
                self.linked[link] = factor.variables[index]
                self.variables[self.linked[link]].degree += 1
                link += 1
        for link in range(self.n_links):  # each factor starts with an equal share of a variable's score
            index = self.linked[link]
            self.multipliers[link] = self.variables[index].score / self.variables[index].degree
        return 0

    cdef void project_all(self, double eta) noexcept:
        """A factor whose variables have all settled would give the same answer again, whatever eta is."""
        cdef Factor factor
        cdef int link, first = 0
        cdef bint has_moved
        for factor in self.factors:
            has_moved = False
            for link in range(first, first + factor.size):
                has_moved |= self.variables[self.linked[link]].has_moved
            if has_moved:
                for link in range(first, first + factor.size):
                    self.scratch[link] = self.variables[self.linked[link]].mean + self.multipliers[link] / eta
                factor.project(self.scratch + first, eta, self.marginals + first)
            first += factor.size

    cdef (double, double) gather(self, double eta) noexcept:
        """Update the means and the multipliers. Returns the squared primal and dual residuals."""
        cdef double change, disagreement = 0, movement = 0
        cdef Variable* variable
        cdef int index
        for index in range(self.n_links):
            self.variables[self.linked[index]].total += self.marginals[index]
        for index in range(self.n_variables):
            variable = &self.variables[index]
            change = variable.total / variable.degree - variable.mean
            variable.mean += change
            variable.total, variable.has_moved = 0, fabs(change) > UNMOVED
            movement += variable.degree * change * change
        for index in range(self.n_links):
            variable = &self.variables[self.linked[index]]
            change = self.marginals[index] - variable.mean
            self.multipliers[index] -= eta * change
            variable.has_moved |= fabs(change) > UNMOVED
            disagreement += change * change
        return disagreement, movement

    cdef double bound(self) noexcept:
        """The dual objective. No assignment scores more, as a variable's multipliers sum to its score."""
        cdef Factor factor
        cdef double total = 0
        cdef int link, first = 0
        for factor in self.factors:
            total += factor.maximise(self.multipliers + first, self.chosen + first)
            first += factor.size
        for link in range(self.n_links):
            total += self.multipliers[link] * self.chosen[link]
        return total
