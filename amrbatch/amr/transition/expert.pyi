from collections.abc import Sequence

from amrbatch.amr.transition.system import System
from amrbatch.amr.transition.target import Target

MAX_GOALS: int

class Expert:
    def __init__(self, system: System, labels: Sequence[str], target: Target) -> None: ...
