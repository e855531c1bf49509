from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.concepts.options import Options
from amrbatch.amr.word import Word

class Lookup:
    def __init__(self, content: Mapping[str, Any]) -> None: ...
    def options(self, words: Sequence[Word], without: int | None = None) -> list[Options]: ...
