from collections.abc import Iterable, Sequence

from amrbatch.amr.concepts.roles import Chosen
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word

def assemble(
    words: Sequence[Word], chosen: Chosen, arcs: Iterable[Sequence[int]], roles: Sequence[str]
) -> Parse: ...
