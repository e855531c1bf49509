from amrbatch.learn.episode import Episode
from amrbatch.text.learned.words import Words

NO_LABEL: int
MAX_LABELS: int

class Tree:
    def __init__(self, heads: list[int], labels: list[int]) -> None: ...

def mirrored(heads: list[int], labels: list[int]) -> tuple[list[int], list[int]]: ...

class ArcHybrid(Episode):
    def __init__(self, words: Words, markers: bytes, gold: Tree | None = None) -> None: ...
