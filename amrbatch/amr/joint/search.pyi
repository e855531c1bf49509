from collections.abc import Sequence
from typing import TypeAlias

from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.joint.edges import EdgeScorer
from amrbatch.learn.online import Online

_Arc: TypeAlias = tuple[int, int, int]
_Graph: TypeAlias = tuple[list[int], list[_Arc]]

class Search:
    def __new__(cls, lattice: Lattice, edges: EdgeScorer, ports: Sequence[int], size: int) -> Search: ...
    @property
    def score(self) -> float: ...
    def result(self) -> _Graph: ...
    def beam(self, words: int) -> list[_Graph]: ...
    def learn(self, path: list[int], arcs: Sequence[_Arc], is_early: bool, learner: Online) -> bool: ...
    def violation(
        self, path: list[int], arcs: Sequence[_Arc], is_early: bool
    ) -> tuple[_Graph, _Graph] | None: ...
