from collections.abc import Iterable, Sequence
from typing import NamedTuple

from amrbatch.amr.concepts.pieces import Spec

class Options(NamedTuple):
    specs: tuple[Spec, ...]
    rows: bytes

def row_of(
    spec: Spec, evidence: tuple[str, str, str], length: int = 1, head: int = 0, extent: str = ""
) -> bytes: ...
def options_of(
    seen: Sequence[tuple[Spec, int]],
    guesses: Iterable[tuple[str, Spec]],
    length: int = 1,
    head: int = 0,
    extent: str = "",
) -> Options: ...
