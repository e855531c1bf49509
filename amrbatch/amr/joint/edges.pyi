from collections.abc import Sequence

from amrbatch.learn.weights import Table
from amrbatch.sdp.features import Features
from amrbatch.sdp.nodes import Nodes

class EdgeScorer:
    def __new__(cls, nodes: Nodes, features: Features, weights: Table, core: Sequence[int]) -> EdgeScorer: ...
    def __call__(self, source: int, target: int, label: int) -> float | None: ...
