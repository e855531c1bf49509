"""A bounded cache of what has been worked out for single words."""

from collections.abc import Callable
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")

MOST_KEYS = 2**15
LONGEST_KEY = 80  # characters, as printed


class Memo(dict[K, V]):
    """Looking up a new key computes its value. Threads may share it, and its pickle is empty.

    Unlike `lru_cache` it can be pickled, keeps no long keys, and a hit costs no more than any dict's.

    >>> Memo(str.upper)["word"]
    'WORD'
    """

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        value = self._compute(key)
        if len(self) >= MOST_KEYS:
            self.clear()  # the common words are soon back
        if len(str(key)) <= LONGEST_KEY:
            self[key] = value
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._compute,)
