"""Cost-sensitive, averaged online learners (Crammer et al. 2006, 2013), with the alpha-bound.

Let p be the predicted action and g the best-scoring action of least cost. Where p costs more than g,

    loss = score(p) - score(g) + sqrt(cost(p) - cost(g))        d = features(g) - features(p)

and the weights move along d by one of the three rules below.
"""

from libc.math cimport sqrt
from libc.stdint cimport UINT8_MAX, int64_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from amrbatch.learn.episode cimport MAX_ACTIONS, MAX_FEATURES, slot_of
from amrbatch.learn.records cimport Batch, Cursor, advance
from amrbatch.learn.weights cimport Instance, best_of, packed_f32, prefetch, score_instance

import numpy as np

from amrbatch.learn.packing import unpack_sparse
from amrbatch.learn.weights import Weights, table_size

cdef enum Rule:
    PERCEPTRON
    PASSIVE_AGGRESSIVE
    AROW

RULES = {"perceptron": PERCEPTRON, "pa": PASSIVE_AGGRESSIVE, "arow": AROW}
BYTES_PER_WEIGHT = 16  # the weight and its Past


cdef packed struct Past:  # what only an update needs of a weight, together so that it waits for memory once
    double lag  # each change, times the number of instances that came before it; this gives the average
    float variance


cdef object PAST = np.dtype([("lag", np.float64), ("variance", np.float32)])


cdef enum:
    MOST_PLACES = 2 * MAX_FEATURES
    BUCKETS = 2 * MOST_PLACES


cdef class Difference:
    """The sparse vector d. Two features may hash to one place, and then their counts add up or cancel."""

    cdef int size
    cdef uint32_t places[MOST_PLACES]
    cdef int counts[MOST_PLACES]
    cdef uint16_t buckets[BUCKETS]  # an open hash table of indices into `places`, from 1
    cdef uint32_t bucket_mask  # only as many are used as the instance needs, so that they stay in the cache
    cdef uint32_t mask
    cdef const Past* pasts

    def __cinit__(self, int bits):
        self.mask = (<uint32_t>1 << bits) - 1

    cdef void between(self, const Instance* instance, int good, int bad, const Past* pasts) noexcept nogil:
        """The `pasts` of its places are fetched meanwhile."""
        cdef int index, kept = 0
        cdef uint32_t most = 2 * instance.n_shared + instance.own_counts[good] + instance.own_counts[bad]
        self.bucket_mask = 1
        while self.bucket_mask < 4 * most and self.bucket_mask < BUCKETS - 1:
            self.bucket_mask = 2 * self.bucket_mask + 1
        memset(self.buckets, 0, (self.bucket_mask + 1) * sizeof(uint16_t))
        self.size = 0
        self.pasts = pasts
        self.add_action(instance, good, 1)
        self.add_action(instance, bad, -1)
        for index in range(self.size):
            if self.counts[index] != 0:
                self.places[kept], self.counts[kept] = self.places[index], self.counts[index]
                kept += 1
        self.size = kept

    cdef void add_action(self, const Instance* instance, int action, int sign) noexcept nogil:
        cdef int index, first_own = instance.n_shared
        for index in range(instance.n_shared):
            self.add((instance.features[index] & self.mask) + slot_of(instance.actions[action]), sign)
        for index in range(action):
            first_own += instance.own_counts[index]
        for index in range(first_own, first_own + instance.own_counts[action]):
            self.add(instance.features[index] & self.mask, sign)

    cdef inline void add(self, uint32_t place, int sign) noexcept nogil:
        cdef uint32_t bucket = place & self.bucket_mask
        prefetch(self.pasts + place)
        while self.buckets[bucket] and self.places[self.buckets[bucket] - 1] != place:
            bucket = (bucket + 1) & self.bucket_mask
        if not self.buckets[bucket]:
            self.places[self.size], self.counts[self.size] = place, 0
            self.size += 1
            self.buckets[bucket] = self.size
        self.counts[self.buckets[bucket] - 1] += sign


cdef class Learner:
    """`rule` is one of RULES, and `c` its constant.

    With a `margin` above 0, p is chosen by `score + margin * sqrt(cost)`, so that a narrow win also makes
    an update. The alpha-bound counts only true mistakes.
    """

    cdef Rule rule
    cdef double c
    cdef float margin
    cdef float[::1] weights
    cdef Past[::1] pasts
    cdef uint8_t[::1] moved  # a bit for each weight, as `packing` has them
    cdef int64_t steps
    cdef Difference d

    def __cinit__(self, rule, int bits, double c, float margin=0):
        size = table_size(bits)
        self.rule = RULES[rule]
        self.c = c
        self.margin = margin
        self.weights = np.zeros(size, np.float32)
        self.pasts = np.zeros(size, PAST)
        self.pasts.base["variance"] = 1
        self.moved = np.zeros(size // 8, np.uint8)
        self.d = Difference(bits)

    def learn_batch(self, Batch batch not None, int alpha):
        """Learn from each instance that has had fewer than `alpha` mistakes (0: no bound), and count more.

        Returns the number of instances that were used, and the number of mistakes. It does not hold the GIL.
        """
        cdef bytes starts = bytes(batch.cursors)
        cdef const char* start = starts
        cdef const char* end = start + len(starts)
        cdef Cursor cursor
        cdef int64_t index, used = 0, mistakes = 0
        with nogil:
            while start < end:
                memcpy(&cursor, start, sizeof(Cursor))
                start += sizeof(Cursor)
                for index in range(cursor.count):
                    advance(&cursor)
                    if alpha > 0 and cursor.counters[index] >= alpha:
                        continue
                    used += 1
                    if self.learn_instance(&cursor.instance, cursor.costs):
                        mistakes += 1
                        cursor.counters[index] += cursor.counters[index] < UINT8_MAX
        return used, mistakes

    cdef bint learn_instance(self, const Instance* instance, const packed_f32* costs) noexcept nogil:
        cdef float scores[MAX_ACTIONS]
        score_instance(&self.weights[0], self.d.mask, instance, scores)
        cdef int good = cheapest(scores, costs, instance.n_actions)
        cdef int predicted = best_of(scores, instance.n_actions)
        cdef bint mistaken = costs[predicted] > costs[good]
        if self.margin > 0:
            predicted = most_violating(scores, costs, instance.n_actions, costs[good], self.margin)

        cdef double loss
        if costs[predicted] > costs[good]:
            loss = <double>scores[predicted] - scores[good] + sqrt(costs[predicted] - costs[good])
            self.d.between(instance, good, predicted, &self.pasts[0])
            if self.rule == AROW:
                self.update_arow(loss)
            elif self.rule == PASSIVE_AGGRESSIVE:
                self.update_passive_aggressive(loss)
            else:
                self.step_along_d(1)
        self.steps += 1
        return mistaken

    cdef void update_passive_aggressive(self, double loss) noexcept nogil:
        """PA-II: w += d * loss / (|d|^2 + 1 / 2C)."""
        cdef double norm = 0
        cdef int index
        for index in range(self.d.size):
            norm += self.d.counts[index] * self.d.counts[index]
        self.step_along_d(loss / (norm + 0.5 / self.c))

    cdef void update_arow(self, double loss) noexcept nogil:
        """b = 1 / (d.S.d + C);  w += loss * b * S*d;  S -= b * (S*d)^2."""
        cdef double scaled, confidence = 0
        cdef int index
        for index in range(self.d.size):
            scaled = <double>self.pasts[self.d.places[index]].variance * self.d.counts[index]
            confidence += scaled * self.d.counts[index]
        cdef double b = 1 / (confidence + self.c)
        for index in range(self.d.size):
            scaled = <double>self.pasts[self.d.places[index]].variance * self.d.counts[index]
            self.move(self.d.places[index], loss * b * scaled)
            self.pasts[self.d.places[index]].variance -= <float>(b * scaled * scaled)

    cdef void step_along_d(self, double length) noexcept nogil:
        cdef int index
        for index in range(self.d.size):
            self.move(self.d.places[index], length * self.d.counts[index])

    cdef inline void move(self, uint32_t place, double change) noexcept nogil:
        self.weights[place] += <float>change
        self.pasts[place].lag += change * self.steps
        self.moved[place >> 3] |= 0x80 >> (place & 7)

    def start_from(self, weights):
        """Begin with these weights instead of zeros. This learner must be new."""
        self.weights.base[:] = weights.table
        self.moved = np.packbits(self.weights.base != 0)

    def averaged(self):
        """The classifier to predict with: the mean of the weights after each instance."""
        table = np.empty(len(self.weights), np.float32)
        cdef float[::1] means = table
        cdef double steps = max(self.steps, 1)
        cdef Py_ssize_t place
        for place in range(means.shape[0]):
            means[place] = <float>(self.weights[place] - self.pasts[place].lag / steps)
        return Weights(table)

    def pack(self):
        """Everything learned so far, as plain data in the form of `packing.pack_sparse`."""
        used = self.moved.base.copy()
        cdef Py_ssize_t place, count = np.bitwise_count(used.view(np.uint64)).sum()
        # Each value is written, and then overwritten if its place is not used, which needs no branch.
        cdef float[::1] weights = np.empty(count + 1, np.float32), variances = np.empty(count + 1, np.float32)
        cdef double[::1] lags = np.empty(count + 1, np.float64)
        cdef Py_ssize_t byte, kept = 0
        cdef int bits
        for byte in range(self.moved.shape[0]):
            bits = self.moved[byte]
            if bits:
                for place in range(8 * byte, 8 * byte + 8):
                    weights[kept] = self.weights[place]
                    lags[kept], variances[kept] = self.pasts[place].lag, self.pasts[place].variance
                    kept += bits >> 7 & 1
                    bits <<= 1
        arrays = {"weights": weights.base, "lags": lags.base, "variances": variances.base}
        packed = {name: arrays[name][:count].view(np.uint8).data for name in self._arrays()}
        return {"steps": self.steps, "used": used.data, **packed}

    def restore(self, packed):
        """Take over what a learner of the same settings has packed. This one must be new."""
        self.steps = packed["steps"]
        for name, (array, stored) in self._arrays().items():
            unpack_sparse(packed, name, stored, array)
        self.moved = np.frombuffer(packed["used"], np.uint8).copy()

    def _arrays(self):
        arrays = {"weights": (self.weights.base, "<f4"), "lags": (self.pasts.base["lag"], "<f8")}
        if self.rule == AROW:
            arrays["variances"] = (self.pasts.base["variance"], "<f4")
        return arrays


cdef int cheapest(const float* scores, const packed_f32* costs, int count) noexcept nogil:
    """The best-scoring action of least cost."""
    cdef int index, best = 0
    for index in range(1, count):
        if costs[index] < costs[best] or (costs[index] == costs[best] and scores[index] > scores[best]):
            best = index
    return best


cdef int most_violating(const float* scores, const packed_f32* costs, int count, float least_cost,
                        float margin) noexcept nogil:
    cdef float raised[MAX_ACTIONS]
    cdef int index
    for index in range(count):
        raised[index] = scores[index] + margin * <float>sqrt(costs[index] - least_cost)
    return best_of(raised, count)
