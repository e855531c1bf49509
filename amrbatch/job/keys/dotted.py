"""The keys inside groups, by names such as `learner.epochs`."""

from collections.abc import Iterator, Mapping
from typing import Any

Key = tuple[str, ...]


def leaves(settings: Mapping[str, Any], group: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each value with the way to it, so that setting one key of a group leaves the others as they are."""
    for name, value in settings.items():
        if isinstance(value, Mapping) and value:
            yield from leaves(value, (*group, str(name)))
        else:
            yield (*group, str(name)), value


def dotted(settings: Mapping[str, Any]) -> dict[str, Any]:
    """
    >>> dotted({"seed": 3, "learner": {"epochs": 2}, "tagger": {}})
    {'seed': 3, 'learner.epochs': 2, 'tagger': {}}
    """
    return {".".join(key): value for key, value in leaves(settings)}
