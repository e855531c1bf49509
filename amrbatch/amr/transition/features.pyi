from collections.abc import Iterable

NODE_TRAITS: tuple[str, ...]
PAIR_TRAITS: tuple[str, ...]
ATOMS: dict[str, int]
FIXED_TEXTS: tuple[str, ...]
ZERO: int

class Features:
    def __init__(self, names: Iterable[str]) -> None: ...
    @property
    def names(self) -> tuple[str, ...]: ...
