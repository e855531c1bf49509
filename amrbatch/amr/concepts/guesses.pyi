from collections.abc import Mapping
from typing import Any

from amrbatch.amr.concepts.lexicon import Lexicon

class Guesser:
    def __init__(self, lexicon: Lexicon, frames: Mapping[str, Any]) -> None: ...
