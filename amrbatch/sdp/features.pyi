from collections.abc import Iterable

from amrbatch.sdp.nodes import Nodes

ATOMS: dict[str, int]

class Features:
    def __new__(cls, names: Iterable[str]) -> Features: ...
    @property
    def names(self) -> tuple[str, ...]: ...

class Extractor:
    def __new__(cls, nodes: Nodes) -> Extractor: ...
