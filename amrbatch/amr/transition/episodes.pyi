from collections.abc import Callable, Mapping, Sequence

from amrbatch.amr.graph import Edge
from amrbatch.amr.transition.candidates import Candidates
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.target import Target
from amrbatch.amr.transition.views import Move, Stand
from amrbatch.amr.word import Word
from amrbatch.learn.episode import State
from amrbatch.learn.recall import Recurring

KINDS: tuple[str, ...]
GENERAL: dict[int, str]

class Parsing(Recurring):
    def __init__(
        self, words: Sequence[Word], candidates: Candidates, features: Features, clusters: Mapping[str, str]
    ) -> None: ...
    def explain(self, state: State, action: int) -> Move: ...

class Training(Parsing):
    count_mistakes: Callable[[list[Stand]], int] | None
    def __init__(
        self,
        words: Sequence[Word],
        candidates: Candidates,
        features: Features,
        clusters: Mapping[str, str],
        labels: Sequence[str],
        edges: Sequence[Edge],
        target: Target,
    ) -> None: ...
    def demonstrate(self) -> list[tuple[int, Move]]: ...
