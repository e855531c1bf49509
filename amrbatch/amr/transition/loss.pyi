from collections.abc import Sequence

from amrbatch.amr.graph import Edge
from amrbatch.amr.transition.system import System

class NaiveSmatch:
    def __init__(self, system: System, labels: Sequence[str], edges: Sequence[Edge]) -> None: ...
