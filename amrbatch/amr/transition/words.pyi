from collections.abc import Mapping, Sequence

from amrbatch.amr.preprocess import Word
from amrbatch.amr.transition.candidates import Candidates

TRAITS: tuple[str, ...]
MAX_WORDS: int

class Words:
    def __init__(
        self, words: Sequence[Word], candidates: Candidates, clusters: Mapping[str, str]
    ) -> None: ...
