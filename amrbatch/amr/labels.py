"""The labels of nodes, in the forms in which they are compared."""

import re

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
