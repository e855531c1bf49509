"""Span segmentation (appendix B): names, dates, quantities and multi-word expressions become one span each.

The graph guides it. A name, date or quantity is a unit of several nodes, which is aligned whole.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from amrbatch.amr.align.english import DEMONYMS
from amrbatch.amr.align.leamr.english import (
    CLOCK_WORDS,
    CURRENCIES,
    DATE_ROLES,
    DAY_PERIODS,
    DECADES,
    EVOKED,
    EXPRESSIONS,
    HYPHENS,
    PARTICLES,
    PREPOSITIONAL_VERBS,
)
from amrbatch.amr.align.morphology import looks_like, sources
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.numerals import MONTHS, ORDINALS, may_be_number, read_date, read_number
from amrbatch.amr.word import Word
from amrbatch.text.tokens import is_markup

Window = tuple[int, int]  # the first word, and the one after the last

_LONGEST_EXPRESSION = 5
_DATE_FILLERS = frozenset({",", "of", "the", "-", "/", ":", "@-@", "@/@", "@:@"}) | CLOCK_WORDS
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_DIGITS = re.compile(r"\d+(?:\.\d+)?", re.ASCII)
_MOST_DIGITS = 30


class Unit(NamedTuple):
    nodes: list[int]  # connected, with the highest first
    windows: list[Window]  # where its words may be


class Segmentation(NamedTuple):
    spans: list[Window]
    units: list[Unit]
    numbers: dict[int, str]  # in digits, by the first word of each


@lru_cache(maxsize=1 << 14)
def squashed(text: str) -> str:
    """Only the letters and digits, by which names are compared however they were tokenised."""
    return "" if is_markup(text) else _NOT_ALPHANUMERIC.sub("", text.lower())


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


def segment(structure: Structure, words: Sequence[Word]) -> Segmentation:
    return _Segmenter(structure, words).segment()


class _Segmenter:
    def __init__(self, structure: Structure, words: Sequence[Word]) -> None:
        self.structure = structure
        self.words = words
        self.forms = [word.text.lower() for word in words]
        self.labels = set(structure.labels)
        self.window_at: list[Window | None] = [None] * len(words)
        self.numbers = dict(self._numbers())

    def segment(self) -> Segmentation:
        units = [*self._names(), *self._dates(), *self._quantities()]
        self._claim([(start, end) for start, (_, end) in self.numbers.items() if end > start + 1])
        self._claim(self._expressions())
        self._claim(self._phrasal_verbs())
        self._claim(self._compounds())
        self._claim(self._entities())
        spans = dict.fromkeys(window or (word, word + 1) for word, window in enumerate(self.window_at))
        return Segmentation(
            list(spans), units, {start: digits for start, (digits, _) in self.numbers.items()}
        )

    def _claim(self, windows: Iterable[Window]) -> list[Window]:
        """Make a span of each window that cuts no other. Returns those that are spans now."""
        claimed = []
        for window in windows:
            start, end = window
            if not any(self.window_at[start:end]):
                self.window_at[start:end] = [window] * (end - start)
            if self.window_at[start] == window:
                claimed.append(window)
        return claimed

    def _numbers(self) -> Iterator[tuple[int, tuple[str, int]]]:
        """The digits and the end of each number, by its first word. "forty - four" is one."""
        kept = [
            word
            for word, form in enumerate(self.forms)
            if form not in HYPHENS or not word or not self.forms[word - 1].isalpha()
        ]
        forms = [self.forms[word] for word in kept]
        place = 0
        while place < len(forms):
            number = read_number(forms, place) if may_be_number(forms[place]) else None
            if number:
                yield kept[place], (number[0], kept[number[1] - 1] + 1)
            place = number[1] if number else place + 1

    def _names(self) -> list[Unit]:
        structure = self.structure
        names = [
            [node, *parts] for node in range(len(structure.labels)) if (parts := structure.name_parts(node))
        ]
        if not names:
            return []
        letters = [squashed(form) for form in self.forms]
        texts = [[squashed(structure.labels[part]) for part in name[1:]] for name in names]
        units = [Unit(name, []) for name in names]
        for find in (_spelled, _resembling, _in_part):
            for unit, text in sorted(zip(units, texts, strict=True), key=lambda pair: -len("".join(pair[1]))):
                if not unit.windows:
                    unit.windows.extend(self._claim(find(text, letters)))
        return units

    def _dates(self) -> Iterator[Unit]:
        structure = self.structure
        for node in (node for node, label in enumerate(structure.labels) if label == "date-entity"):
            parts = [part for role, part in structure.children[node] if role in DATE_ROLES]
            parts = [
                part for part in parts if not structure.children[part] and len(structure.parents[part]) == 1
            ]
            found = [
                [part for part in parts if self._dates_by(word, part)] for word in range(len(self.words))
            ]
            runs = {run: {part for word in range(*run) for part in found[word]} for run in self._runs(found)}
            if runs:
                most = max(runs.values(), key=len)
                windows = self._claim(
                    (start, self._past_clock(end))
                    for (start, end), covered in runs.items()
                    if covered == most
                )
                yield Unit([node, *sorted(most)], windows)

    def _past_clock(self, end: int) -> int:
        """The end of a time, with its "o'clock" and its "in the morning"."""
        end += end < len(self.forms) and self.forms[end] in CLOCK_WORDS
        for period in map(str.split, DAY_PERIODS):
            if self.forms[end : end + len(period)] == period and period[-1] not in self.labels:
                return end + len(period)
        return end

    def _dates_by(self, word: int, part: int) -> bool:
        label, form = self.structure.labels[part], self.forms[word]
        if ":" not in label:
            return label in (form, self.words[word].lemma) or label in readings(form)
        hours = {
            str(int(hour) % 12 or 12) for hour in label.split(":")[:1] if hour.isdecimal() and len(hour) < 3
        }
        is_twelve = form in ("noon", "midnight") and hours == {"12"}
        return form == label or is_twelve or not hours.isdisjoint(readings(form))

    def _runs(self, found: list[list[int]]) -> Iterator[Window]:
        """Stretches of the words of one date, with nothing but fillers between them."""
        start = end = -1
        for word in (word for word, parts in enumerate(found) if parts):
            if start < 0 or word - end > 2 or not _DATE_FILLERS.issuperset(self.forms[end:word]):
                if start >= 0:
                    yield start, end
                start = word
            end = word + 1
        if start >= 0:
            yield start, end

    def _quantities(self) -> Iterator[Unit]:
        """A number beside its unit."""
        structure = self.structure
        for node, label in enumerate(structure.labels):
            if label == "percentage-entity":
                unit, amount = node, structure.child(node, "value")
            elif label.endswith("-quantity") and (found := structure.child(node, "unit")) is not None:
                unit, amount = found, structure.child(node, "quant")
            else:
                continue
            if (
                amount is None
                or not structure.is_constant(amount)
                or (unit != node and len(structure.parents[unit]) > 1)
            ):
                continue
            if windows := self._claim(self._measures(structure.labels[amount], structure.labels[unit])):
                yield Unit(list(dict.fromkeys([node, unit, amount])), windows)

    def _measures(self, amount: str, unit: str) -> Iterator[Window]:
        for start, (digits, end) in self.numbers.items():
            if digits == amount or self.forms[start] == amount:
                end += end + 1 < len(self.forms) and self.forms[end] in HYPHENS
                if end < len(self.forms) and self._stands_for(end, unit):
                    yield start, end + 1
                elif start and self.forms[start - 1] in CURRENCIES:
                    yield start - 1, self.numbers[start][1]

    def _stands_for(self, word: int, label: str) -> bool:
        form, lemma = self.forms[word], self.words[word].lemma
        return label in (lemma, form, *EVOKED.get(form, ()), *EVOKED.get(lemma, ()), *sources(form))

    def _expressions(self) -> Iterator[Window]:
        """The words of a concept such as `put-off-06`, a trigger of one, or a fixed expression."""
        forms, labels = self.forms, self.labels
        for label in sorted(
            (label for label in labels if "-" in label[1:]), key=lambda label: (-len(label), label)
        ):
            yield from self._spelling(label.split("-"))
        for start in range(len(forms) - 1):
            for first in dict.fromkeys((forms[start], self.words[start].lemma)):
                if first in _OPENERS:
                    yield from self._listed(start, first)

    def _listed(self, start: int, first: str) -> Iterator[Window]:
        for end in range(min(start + _LONGEST_EXPRESSION, len(self.forms)), start + 1, -1):
            text = " ".join([first, *self.forms[start + 1 : end]])
            if (
                text in EXPRESSIONS or not self.labels.isdisjoint(EVOKED.get(text, ()))
            ) and not self._have_concepts(start + (self.forms[end - 1] in ("of", "to", "from")), end):
                yield start, end

    def _phrasal_verbs(self) -> Iterator[Window]:
        for word, (verb, following) in enumerate(pairwise(self.words)):
            is_particle = following.lemma in PARTICLES and following.deprel in ("compound:prt", "advmod")
            if (
                verb.upos == "VERB"
                and (is_particle or verb.lemma in PREPOSITIONAL_VERBS.get(following.lemma, ()))
                and not self._have_concepts(word + 1, word + 2)
            ):
                yield word, word + 2

    def _spelling(self, parts: list[str]) -> Iterator[Window]:
        for start in range(len(self.forms) - 1):
            word = start
            for part in parts:
                word += start < word < len(self.forms) - 1 and self.forms[word] in HYPHENS
                if word == len(self.forms) or part not in (
                    self.forms[word],
                    self.words[word].lemma,
                    self.forms[word].removesuffix("s"),
                ):
                    break
                word += 1
            else:
                yield start, word

    def _have_concepts(self, start: int, end: int) -> int:
        """How many of the words have a node of their own."""
        return sum(
            self.forms[word] in self.labels or self.words[word].lemma in self.labels
            for word in range(start, end)
        )

    def _compounds(self) -> Iterator[Window]:
        """Words around a hyphen, unless both have concepts."""
        forms = self.forms
        for word in range(1, len(forms) - 1):
            if forms[word] in HYPHENS and forms[word - 1].isalpha() and forms[word + 1].isalpha():
                evoking = [not self.labels.isdisjoint(self._stems(side)) for side in (word - 1, word + 1)]
                if not all(evoking):
                    yield word - 1, word + 2

    def _stems(self, word: int) -> list[str]:
        return [self.words[word].lemma, *sources(self.forms[word]), *EVOKED.get(self.forms[word], ())]

    def _entities(self) -> Iterator[Window]:
        """The annotator's names that the graph spells in another way."""
        start = 0
        for end in range(1, len(self.words) + 1):
            if end == len(self.words) or self.words[end].entity != self.words[start].entity:
                is_name = self.words[start].entity in ("PER", "LOC", "ORG") and "name" in self.labels
                if is_name and end - start > 1 and not self._have_concepts(start, end):
                    yield start, end
                start = end


_OPENERS = frozenset(text.partition(" ")[0] for text in (*EXPRESSIONS, *EVOKED) if " " in text)


def _spelled(parts: list[str], letters: list[str]) -> Iterator[Window]:
    name = "".join(parts)
    for start, text in enumerate(letters):
        end = start + 1
        while text and end < len(letters) and len(text) < len(name) and name.startswith(text):
            text += letters[end]
            end += 1
        if text and text == name:
            yield start, end


def _resembling(parts: list[str], letters: list[str]) -> Iterator[Window]:
    """Word for word by prefix or as a demonym, or all in one word by initials."""
    initials = "".join(part[:1] for part in parts)
    for start, text in enumerate(letters):
        others = letters[start : start + len(parts)]
        if text and len(others) == len(parts) and all(map(looks_like, parts, others)):
            yield start, start + len(parts)
        elif len(parts) > 1 and text == initials:
            yield start, start + 1


def _in_part(parts: list[str], letters: list[str]) -> Iterator[Window]:
    """One word of the name, or the name inside a word, as in "pERK"."""
    for word, text in enumerate(letters):
        if any(
            text in DEMONYMS.get(part, ())
            or (len(part) > 2 and (part in text or (len(text) > 3 and looks_like(part, text))))
            for part in parts
            if part not in ("the", "and")
        ):
            yield word, word + 1
