"""Where in a sentence a `date-entity` may be."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from amrbatch.amr.align.leamr.english import CLOCK_WORDS, DATE_ROLES, DAY_PERIODS, DECADES
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.numerals import MONTHS, ORDINALS, read_date, read_number
from amrbatch.amr.word import Window, Word

_DATE_FILLERS = frozenset({",", "of", "the", "-", "/", ":", "@-@", "@/@", "@:@"}) | CLOCK_WORDS
_DIGITS = re.compile(r"\d+(?:\.\d+)?", re.ASCII)
_MOST_DIGITS = 30


@lru_cache(maxsize=1 << 14)
def readings(form: str) -> frozenset[str]:
    """The numbers that a word may stand for.

    >>> sorted(readings("march")), sorted(readings("21st")), sorted(readings("2019-03-04"))
    (['3'], ['21'], ['2019', '3', '4'])
    """
    values: list[object] = [known[form] for known in (ORDINALS, DECADES) if form in known]
    if month := MONTHS.get(form.removesuffix(".")):
        values.append(month)
    if form in DECADES:
        values.append(1900 + DECADES[form])
    if not form.isalpha() and len(form) < _MOST_DIGITS:
        values += [
            digits if "." in digits else int(digits) for digits in _DIGITS.findall(form.replace(",", ""))
        ]
        values += [value for value, _, _ in (read_date(form) or {}).values()]
    elif number := read_number([form], 0):
        values.append(number[0])
    return frozenset(map(str, values))


def find_date(
    structure: Structure, node: int, words: Sequence[Word]
) -> tuple[list[int], list[Window]] | None:
    """The most parts of the date that one stretch of words gives, and each stretch that gives them."""
    forms = [word.text.lower() for word in words]
    parts = [
        part
        for role, part in structure.children[node]
        if role in DATE_ROLES and not structure.children[part] and len(structure.parents[part]) == 1
    ]
    found = [[part for part in parts if _gives(word, structure.labels[part])] for word in words]
    runs = {run: {part for word in range(*run) for part in found[word]} for run in _runs(found, forms)}
    if not runs:
        return None
    most = max(runs.values(), key=len)
    best = (run for run, covered in runs.items() if covered == most)
    return sorted(most), [(start, _past_clock(end, forms, structure.labels)) for start, end in best]


def _gives(word: Word, label: str) -> bool:
    form = word.text.lower()
    if ":" not in label:
        return label in (form, word.lemma) or label in readings(form)
    hours = {str(int(hour) % 12 or 12) for hour in label.split(":")[:1] if hour.isdecimal() and len(hour) < 3}
    is_twelve = form in ("noon", "midnight") and hours == {"12"}
    return form == label or is_twelve or not hours.isdisjoint(readings(form))


def _runs(found: list[list[int]], forms: list[str]) -> Iterator[Window]:
    """Stretches of the words of one date, with nothing but fillers between them."""
    start = end = -1
    for word in (word for word, parts in enumerate(found) if parts):
        if start < 0 or word - end > 2 or not _DATE_FILLERS.issuperset(forms[end:word]):
            if start >= 0:
                yield start, end
            start = word
        end = word + 1
    if start >= 0:
        yield start, end


def _past_clock(end: int, forms: list[str], labels: Sequence[str]) -> int:
    """The end of a time, with its "o'clock" and its "in the morning"."""
    end += end < len(forms) and forms[end] in CLOCK_WORDS
    for period in map(str.split, DAY_PERIODS):
        if forms[end : end + len(period)] == period and period[-1] not in labels:
            return end + len(period)
    return end
