"""The search over one sentence's lattice, to a parse or to an update."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.concepts.options import Options
from amrbatch.amr.concepts.oracle import gold_arcs, segments_of
from amrbatch.amr.concepts.roles import Roles
from amrbatch.amr.joint.edges import EdgeScorer
from amrbatch.amr.joint.oracle import buildable
from amrbatch.amr.joint.search import Search
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Table
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.sdp.nodes import Nodes


class JointDesign(NamedTuple):
    roles: Roles
    concept_features: Features
    edge_features: Features
    beam: int


class Decoding:
    """With `only`, the search takes those candidates and no others, as the pipeline's second step does."""

    def __init__(
        self,
        design: JointDesign,
        context: Context,
        options: Sequence[Options],
        weights: Table,
        only: Sequence[int] | None = None,
    ) -> None:
        self._roles = design.roles
        self.lattice = Lattice(context, [each.rows for each in options], design.concept_features)
        if only is None:
            self.lattice.score(weights)
        else:
            self.lattice.insist_on(only)
        self._segments = segments_of(options)
        profiles = [design.roles.profiles(spec) for _, _, _, spec in self._segments]
        nodes = [
            (head, 0, each)
            for (_, _, head, _), own in zip(self._segments, profiles, strict=True)
            for each in own
        ]
        self._ports = list(map(len, profiles))
        self._firsts = list(accumulate(self._ports, initial=1))
        self.edges = EdgeScorer(Nodes(context, nodes), design.edge_features, weights, design.roles.core)
        self.search = Search(self.lattice, self.edges, self._ports, design.beam)

    def _ports_on(self, path: Sequence[int]) -> list[int]:
        return [0, *(port for candidate in path for port in range(*self._firsts[candidate : candidate + 2]))]

    def parse(self, words: Sequence[Word]) -> Parse:
        path, arcs = self.search.result()
        place = {port: number for number, port in enumerate(self._ports_on(path))}
        chosen = [self._segments[candidate][2:] for candidate in path if self._segments[candidate][3][0]]
        return assemble(
            words, chosen, [(place[p], place[a], label) for p, a, label in arcs], self._roles.names
        )

    def learn(
        self, path: list[int], words: Sequence[Word], gold: Gold, learner: Online, *, is_early: bool
    ) -> bool:
        """`path` has the candidates that stand for the gold fragments."""
        ports = self._ports_on(path)
        segments = [self._segments[candidate] for candidate in path if self._ports[candidate]]
        arcs = gold_arcs(segments, words, gold, self._roles)
        allowed = [(p, a, label) for p, a, label in arcs if self.edges(ports[p], ports[a], label) is not None]
        kept = buildable(allowed, [self._ports[candidate] for candidate in path], self._roles.core)
        return self.search.learn(
            path, [(ports[p], ports[a], label) for p, a, label in kept], is_early, learner
        )
