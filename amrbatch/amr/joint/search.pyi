from collections.abc import Sequence

from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.joint.edges import EdgeScorer
from amrbatch.learn.online import Online

class Search:
    def __new__(cls, lattice: Lattice, edges: EdgeScorer, ports: Sequence[int], size: int) -> Search: ...
    @property
    def score(self) -> float: ...
    def result(self) -> tuple[list[int], list[tuple[int, int, int]]]: ...
    def learn(
        self, path: list[int], arcs: Sequence[tuple[int, int, int]], is_early: bool, learner: Online
    ) -> bool: ...
