from collections.abc import Iterable, Sequence

from amrbatch.sdp.context import Context
from amrbatch.sdp.structures import Profile

OWN_TRAITS: tuple[str, ...]
MAX_LABELS: int

def label_set(labels: Iterable[int]) -> bytes: ...
def packed_labels(bits: int) -> bytes: ...

class Nodes:
    def __new__(cls, context: Context, nodes: Sequence[tuple[int, int, Profile]]) -> Nodes: ...
    @property
    def count(self) -> int: ...
