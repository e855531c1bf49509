"""The labels of nodes, in the forms in which they are compared and written."""

import re

NUMBER = re.compile(r"[-+]?\d+(\.\d+)?", re.ASCII)
SIGNS = ("-", "+")
MODES = ("imperative", "interrogative", "expressive")
_NOT_IN_SYMBOLS = re.compile(r'[\s"()/:~#\\\x00-\x1f\x7f-\x9f]')
# Not every reader of PENMAN takes an escaped quote, so a string holds none.
_NOT_IN_STRINGS = re.compile(r'[\s"\\\x00-\x1f\x7f-\x9f]')
ROLE = re.compile(r'(?!-of$)[^\s"()/:~\u200b\ufeff]+')  # unlike a label, it cannot be written as a string
CORE_ROLE = re.compile(r"ARG\d")
PERSONAL_PRONOUNS = frozenset(["i", "you", "he", "she", "it", "we", "they"])
_SENSE = re.compile(r"(?<=.)-\d\d$")


def plain(label: str) -> str:
    """In lower case and without quotes, as Smatch compares labels.

    >>> plain('"New"'), plain("want-01")
    ('new', 'want-01')
    """
    return (label[1:-1] if label.startswith('"') else label).lower()


def without_sense(label: str) -> str:
    """
    >>> without_sense("go-on-25"), without_sense("-12")
    ('go-on', '-12')
    """
    return _SENSE.sub("", label)


def is_symbol(label: str) -> bool:
    return bool(label) and not _NOT_IN_SYMBOLS.search(label)


def next_variable(label: str, letters: dict[str, int]) -> str:
    """`letters` counts the variables so far, by their first letter.

    >>> letters = {}
    >>> [next_variable(label, letters) for label in ("boy", "book", "7-up")]
    ['b', 'b2', 'x']
    """
    letter = label[0] if "a" <= label[0] <= "z" else "x"
    count = letters[letter] = letters.get(letter, 0) + 1
    return letter if count == 1 else f"{letter}{count}"


def quoted(text: str) -> str:
    return '"' + (_NOT_IN_STRINGS.sub(" ", text).strip() or "_") + '"'
