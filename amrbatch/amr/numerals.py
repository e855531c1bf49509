"""English numbers, months and numeric dates, as the digits that AMR writes."""

import re
from collections.abc import Sequence
from decimal import Decimal

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_MONTHS = "january february march april may june july august september october november december"

CARDINALS = {word: value for value, word in enumerate(_SMALL.split())}
CARDINALS |= {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
SCALES = {"hundred": 100, "thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}
ORDINALS = {word: value for value, word in enumerate(_ORDINALS.split(), 1)}
MONTHS = {form: value for value, name in enumerate(_MONTHS.split(), 1) for form in (name, name[:3])}
MONTHS["sept"] = 9

_DIGITS = re.compile(r"(\d{1,3}(,\d{3}){1,6}|\d{1,18})(\.\d{1,9})?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)([-/])(\d\d?)\2(\d{4}|\d\d)|(\d\d)(\d\d)(\d\d)", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})([-/])(\d\d?)\2(\d\d?)", re.ASCII)
_CENTURY_TURNS = 50  # a two-digit year below this is in the 2000s


def may_be_number(word: str) -> bool:
    """A quick test, which spares most words the slow one."""
    return word in CARDINALS or word in SCALES or word[:1].isdigit() or "-" in word


def read_number(words: Sequence[str], start: int) -> tuple[str, int] | None:
    """The number that begins at `words[start]`, which are in lower case, and where it ends.

    >>> read_number(["2", "thousand", "shares"], 0), read_number(["1,250.50"], 0)
    (('2000', 2), ('1250.5', 1))
    >>> read_number("five hundred and twenty-two million".split(), 0)
    ('522000000', 5)
    """
    group = _value(words[start], digits=True)
    end = start + 1
    if group is None:
        if words[start] not in SCALES:
            return None
        group, end = Decimal(1), start
    total = Decimal(0)
    room = 10 if words[start] in CARDINALS and group >= 20 else 0  # what may still be added must be below it
    largest = 10 * SCALES["trillion"]
    while end < len(words):
        word = words[end]
        joined = word == "and" and room >= 100 and end + 1 < len(words)
        value = _value(words[end + joined], digits=False)
        if word == "hundred" and 0 < group < 100:
            group, room = group * 100, 100
        elif word != "hundred" and group and SCALES.get(word, largest) < largest:
            largest = room = SCALES[word]
            total, group = total + group * largest, Decimal(0)
        elif value is not None and 0 < value < room:
            group += value
            room = 10 if value >= 20 and value % 10 == 0 else 0
            end += joined
        else:
            break
        end += 1
    return f"{(total + group).normalize():f}", end


def _value(word: str, *, digits: bool) -> Decimal | None:
    if word in CARDINALS:
        return Decimal(CARDINALS[word])
    tens, _, units = word.partition("-")
    if CARDINALS.get(tens, 0) >= 20 and 0 < CARDINALS.get(units, 0) < 10:
        return Decimal(CARDINALS[tens] + CARDINALS[units])
    return Decimal(word.replace(",", "")) if digits and _DIGITS.fullmatch(word) else None


def read_date(text: str) -> dict[str, tuple[int, int, int]] | None:
    """The DAY, MONTH and YEAR of a numeric date, each with its offsets in `text`, in the order written.

    The day comes first, unless the date can only be read another way.

    >>> {part: value for part, (value, _, _) in read_date("03-04-07").items()}
    {'DAY': 3, 'MONTH': 4, 'YEAR': 2007}
    """
    if match := _YEAR_FIRST.fullmatch(text):
        groups = {"YEAR": 1, "MONTH": 3, "DAY": 4}
    elif not (match := _DAY_FIRST.fullmatch(text)):
        return None
    elif not match[2]:
        groups = {"DAY": 5, "MONTH": 6, "YEAR": 7}
    elif int(match[3]) > 12:
        groups = {"MONTH": 1, "DAY": 3, "YEAR": 4}
    else:
        groups = {"DAY": 1, "MONTH": 3, "YEAR": 4}
    values = {part: int(match[group]) for part, group in groups.items()}
    if not (1 <= values["DAY"] <= 31 and 1 <= values["MONTH"] <= 12):
        return None
    if len(match[groups["YEAR"]]) == 2:
        values["YEAR"] += 2000 if values["YEAR"] < _CENTURY_TURNS else 1900
    return {part: (values[part], *match.span(group)) for part, group in groups.items()}
