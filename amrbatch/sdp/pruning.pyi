from collections.abc import Iterable, Sequence

from amrbatch.learn.online import Online
from amrbatch.learn.weights import Table
from amrbatch.sdp.features import Features
from amrbatch.sdp.nodes import Nodes

def prune(
    nodes: Nodes, features: Features, weights: Table, threshold: float, least: int = 0
) -> list[tuple[int, int]]: ...
def learn_to_prune(
    nodes: Nodes, features: Features, gold: Iterable[Sequence[int]], learner: Online
) -> bool: ...
