"""Made-up lattices, in which every fragment and every edge has a weight of its own."""

import random
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.concepts.options import row_of
from amrbatch.amr.joint.edges import EdgeScorer
from amrbatch.amr.joint.search import Search
from amrbatch.amr.word import Word
from amrbatch.learn.weights import Weights, table_size
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.sdp.nodes import Nodes, label_set
from amrbatch.sdp.structures import TOP, Profile

ARG0, ARG1, MOD, TIME = ROLES = (1, 2, 3, 4)
CORE = (ARG0, ARG1)
_OF_CONCEPTS, _OF_EDGES = Features(["p.concept"]), Features(["p.concept+a.concept"])


class Port(NamedTuple):
    outgoing: tuple[int, ...]
    incoming: tuple[int, ...]


FRAME = Port(ROLES, (TOP, *ROLES))
NOUN = Port((MOD, TIME), (TOP, *ROLES))
CONSTANT = Port((), ROLES)


class Candidate(NamedTuple):
    start: int
    end: int
    ports: tuple[Port, ...]


def weights_between(low, high, seed=0):
    return Weights(np.random.default_rng(seed).uniform(low, high, table_size(14)).astype(np.float32))


def _context(length):
    return Context([Word("w", 0, 1, "w", "X", "X", "O", index - 1, "dep", "", "") for index in range(length)])


class Toy:
    def __init__(self, candidates):
        self.candidates = candidates
        self.length = candidates[-1].end
        self.ports = [None, *(port for each in candidates for port in each.ports)]
        self._firsts = list(accumulate((len(each.ports) for each in candidates), initial=1))

    @classmethod
    def of_ports(cls, ports):
        """One word for each, with nothing to choose. None is a function word."""
        return cls([Candidate(word, word + 1, (port,) if port else ()) for word, port in enumerate(ports)])

    @classmethod
    def at_random(cls, seed, length):
        choose = random.Random(seed).choice
        fragments = [(FRAME,), (FRAME,), (NOUN,), (CONSTANT,), (NOUN, FRAME)]
        candidates = []
        for start in range(length):
            ends = [start + 1, *choose([[], [start + 1], [min(start + 2, length)]])]
            candidates.append(Candidate(start, start + 1, ()))
            candidates += [Candidate(start, end, choose(fragments)) for end in ends]
        return cls(candidates)

    def ports_of(self, candidate):
        return list(range(self._firsts[candidate], self._firsts[candidate + 1]))

    def edges(self, weights, context=None):
        nodes = [
            (each.start, 0, Profile(*map(label_set, self.ports[port]), [port]))
            for candidate, each in enumerate(self.candidates)
            for port in self.ports_of(candidate)
        ]
        return EdgeScorer(Nodes(context or _context(self.length), nodes), _OF_EDGES, weights, CORE)

    def search(self, weights, beam):
        context, rows = _context(self.length), [b""] * self.length
        for candidate, (start, end, _) in enumerate(self.candidates):
            rows[start] += _row(candidate, end - start)
        lattice = Lattice(context, rows, _OF_CONCEPTS)
        lattice.score(weights)
        counts = [len(each.ports) for each in self.candidates]
        return Search(lattice, self.edges(weights, context), counts, beam)

    def scorer(self, weights):
        """A function that adds up a graph's score from its parts."""
        edges = self.edges(weights)
        alone = [_score_alone(candidate, weights) for candidate in range(len(self.candidates))]
        return lambda path, arcs: sum(alone[each] for each in path) + sum(edges(*arc) for arc in arcs)


def _row(candidate, length):
    return row_of((f"concept{candidate}", ()), ("", "", ""), length)


def _score_alone(candidate, weights):
    context = _context(1)
    lattice = Lattice(context, [_row(candidate, 1)], _OF_CONCEPTS)
    lattice.score(weights)
    return Search(lattice, EdgeScorer(Nodes(context, []), _OF_EDGES, weights, CORE), [0], 1).score


def components(ports, arcs):
    """`ports` has a list for each fragment. The components are in the order of their last ports."""
    found = [set(each) for each in ports if each]
    for source, target, _ in arcs:
        if source:
            joined = [each for each in found if each & {source, target}]
            found = [each for each in found if each not in joined] + [set().union(*joined)]
    return sorted(found, key=max)
