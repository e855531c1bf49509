from collections.abc import Sequence

from amrbatch.learn.weights import Weights
from amrbatch.sdp.features import Features
from amrbatch.sdp.nodes import Nodes

class EdgeScorer:
    def __new__(
        cls, nodes: Nodes, features: Features, weights: Weights, core: Sequence[int]
    ) -> EdgeScorer: ...
    def __call__(self, source: int, target: int, label: int) -> float | None: ...
