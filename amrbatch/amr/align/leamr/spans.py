"""Span segmentation (appendix B): names, dates, quantities and multi-word expressions become one span each.

The graph guides it. A name, date or quantity is a unit of several nodes, which is aligned whole.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from amrbatch.amr.align.leamr.dates import find_date
from amrbatch.amr.align.leamr.english import (
    CURRENCIES,
    EVOKED,
    EXPRESSIONS,
    HYPHENS,
    PARTICLES,
    PREPOSITIONAL_VERBS,
)
from amrbatch.amr.align.leamr.names import in_part, resembling, spelled, squashed
from amrbatch.amr.align.morphology import sources, spells
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.numerals import may_be_number, read_number
from amrbatch.amr.word import Window, Word

_LONGEST_EXPRESSION = 5
_OPENERS = frozenset(text.partition(" ")[0] for text in (*EXPRESSIONS, *EVOKED) if " " in text)


class Unit(NamedTuple):
    nodes: list[int]  # connected, with the highest first
    windows: list[Window]  # where its words may be


class Segmentation(NamedTuple):
    spans: list[Window]
    units: list[Unit]
    numbers: dict[int, str]  # in digits, by the first word of each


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
        for find in (spelled, resembling, in_part):
            for unit, text in sorted(zip(units, texts, strict=True), key=lambda pair: -len("".join(pair[1]))):
                if not unit.windows:
                    unit.windows.extend(self._claim(find(text, letters)))
        return units

    def _dates(self) -> Iterator[Unit]:
        for node, label in enumerate(self.structure.labels):
            if label == "date-entity" and (found := find_date(self.structure, node, self.words)):
                parts, windows = found
                yield Unit([node, *parts], self._claim(windows))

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
                if word == len(self.forms) or not spells(self.words[word], part):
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
