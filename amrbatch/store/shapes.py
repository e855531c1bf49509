"""Checks on the plain data of a model file, which anyone may have written. Each raises ValueError."""

from collections.abc import Iterable
from typing import Any

MAX_TEXT = 10_000  # characters of a word, a label or a path
MAX_NAME = 200  # characters of a tag, a relation or a template
MAX_NAMES = 4096  # in one list


def check_types(values: Iterable[Any], what: str, *kinds: type) -> None:
    """
    >>> check_types([1, 2.5], "the indices", int)
    Traceback (most recent call last):
    ValueError: the indices: found float where int belongs
    """
    for kind in set(map(type, values)).difference(kinds):
        raise ValueError(f"{what}: found {kind.__name__} where {kinds[0].__name__} belongs")


def check_lists(lists: Iterable[Any], what: str, most: int) -> None:
    lists = list(lists)
    check_types(lists, what, list, tuple)
    if max(map(len, lists), default=0) > most:
        raise ValueError(f"{what}: a list has more than {most:,} items")


def check_texts(texts: Iterable[Any], what: str, longest: int = MAX_TEXT) -> None:
    texts = list(texts)
    check_types(texts, what, str)
    if max(map(len, texts), default=0) > longest:
        raise ValueError(f"{what}: a string has more than {longest:,} characters")


def checked_names(names: Any, what: str) -> list[str]:
    """A short list of short strings, which can stand in a message or a column."""
    check_lists([names], what, MAX_NAMES)
    check_texts(names, what, MAX_NAME)
    if not all(map(str.isprintable, names)):
        raise ValueError(f"{what}: a name has a control character")
    return list(names)


def checked_table(table: Any, what: str) -> dict[str, str]:
    """A map from strings to strings."""
    check_types([table], what, dict)
    check_types(table, what, str)
    check_texts(table.values(), what)
    return dict(table)


def checked_counts(table: Any, what: str) -> dict[str, int]:
    """A map from strings to counts, which is returned as it is."""
    check_types([table], what, dict)
    check_types(table.values(), what, int)
    if min(table.values(), default=0) < 0:
        raise ValueError(f"{what}: a count is negative")
    counts: dict[str, int] = table
    return counts
