from collections.abc import Mapping, Sequence

from amrbatch.amr.transition.candidates import Candidates
from amrbatch.amr.word import Word

TRAITS: tuple[str, ...]
MAX_WORDS: int
MOST_PAIRS: int
FIXED_TRAITS: tuple[str, ...]

class Words:
    def __init__(
        self, words: Sequence[Word], candidates: Candidates, clusters: Mapping[str, str]
    ) -> None: ...
