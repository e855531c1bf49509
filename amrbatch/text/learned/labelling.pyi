from amrbatch.learn.episode import Episode
from amrbatch.learn.templates import Templates
from amrbatch.text.learned.words import Words

MAX_LABELS: int
ATOMS: dict[str, int]

class Labelling(Episode):
    def __init__(
        self, words: Words, templates: Templates, options: list[bytes], gold: bytes | None = None
    ) -> None: ...
