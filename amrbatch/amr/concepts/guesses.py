"""Fragments that a word may stand for by the rules of English and of AMR, whether or not it has been seen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import JaroWinkler

from amrbatch.amr.align.english import NEGATIVE_PREFIXES
from amrbatch.amr.align.leamr.english import PRONOUN_OF
from amrbatch.amr.align.morphology import sources
from amrbatch.amr.concepts.lexicon import Lexicon, checked_shape
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, Shape, Spec, shape
from amrbatch.amr.labels import NUMBER, SIGNS, is_symbol, quoted, without_sense
from amrbatch.amr.numerals import ORDINALS
from amrbatch.store.shapes import check_texts, checked_table

Guess = tuple[str, Spec]  # after the name of the rule

_SENSES = 3  # of one stem
_OPEN = ("VERB", "NOUN", "ADJ", "ADV")
_LEAST_LIKENESS = 0.88  # Jaro-Winkler's, of the nearest verb
_URL = re.compile(r"(https?://|www\.)\S+")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_CLOCK = re.compile(r"\d\d?:\d\d")
_DECADE = re.compile(r"(\d{3}0)s")
_WEEKDAYS = frozenset(["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"])
_NEGATED, _AGENT, _ORDINAL = (
    shape("0 polarity =-"),
    shape("0 ARG0 person"),
    shape("0 value-of ordinal-entity"),
)
_NUMBER_SHAPES = {
    "ORDINAL": [_ORDINAL, shape("0 day-of date-entity")],
    "MONTH": [shape("0 month-of date-entity")],
    "DAY": [shape("0 day-of date-entity")],
    "YEAR": [shape("0 year-of date-entity")],
}
_UNITS = {
    "monetary-quantity": "dollar euro pound yen cent",
    "temporal-quantity": "second minute hour day week month year decade century",
    "distance-quantity": "millimeter centimeter meter kilometer inch foot yard mile",
    "mass-quantity": "milligram gram kilogram ounce ton",
    "volume-quantity": "milliliter liter gallon barrel",
}
_QUANTITY_OF = {unit: quantity for quantity, units in _UNITS.items() for unit in units.split()}
_ABBREVIATIONS = {
    "$": "dollar",
    "us$": "dollar",
    "€": "euro",
    "£": "pound",
    "¥": "yen",
    "kg": "kilogram",
    "km": "kilometer",
    "cm": "centimeter",
    "mm": "millimeter",
    "mg": "milligram",
    "ml": "milliliter",
    "millimetre": "millimeter",
    "centimetre": "centimeter",
    "metre": "meter",
    "kilometre": "kilometer",
    "litre": "liter",
    "tonne": "ton",
    "feet": "foot",
}


class Guesser:
    """`frames` is what `read_frames` gives."""

    def __init__(self, lexicon: Lexicon, frames: Mapping[str, Any]) -> None:
        self._lexicon = lexicon
        self._stems, self._aliases = frames["stems"], frames["aliases"]
        check_texts(
            [text for table in (self._stems, self._aliases) for row in table.values() for text in row],
            "frames",
        )
        self._phrases = {
            word: [(str(core) or word, checked_shape(shape(others))) for core, others in found]
            for word, found in frames["phrases"].items()
        }
        listed = checked_table(frames["roles"], "the frames' roles")
        self._senses: dict[str, list[str]] = defaultdict(list)
        for frame in sorted(listed or lexicon.uses, key=lambda frame: (-lexicon.uses[frame], frame)):
            if len(senses := self._senses[without_sense(frame)]) < _SENSES:
                senses.append(frame)
        self._by_start: dict[str, list[str]] = defaultdict(list)
        for stem in sorted(self._senses):
            self._by_start[stem[:3]].append(stem)

    def frames_of(self, stem: str) -> Sequence[str]:
        """The most frequent senses, in order."""
        return self._senses.get(stem, ())

    def guesses(self, text: str, lemma: str, upos: str, entity: str, without: int | None) -> list[Guess]:
        """The likeliest first. `without` is a fold."""
        found = [] if text.isalpha() else list(_values(text, entity))
        if found or upos == "PUNCT":
            return found
        form = text.lower()
        if (unit := _ABBREVIATIONS.get(form) or _ABBREVIATIONS.get(lemma, lemma)) in _QUANTITY_OF:
            found.append(("unit", (unit, shape(f"0 unit-of {_QUANTITY_OF[unit]}"))))
        if lemma in ("%", "percent"):
            found.append(("unit", ("percentage-entity", ())))
        if form in ORDINALS:
            found.append(("ordinal", (f"{CONSTANT}{ORDINALS[form]}", _ORDINAL)))
        if lemma in _WEEKDAYS:
            found.append(("weekday", (lemma, shape("0 weekday-of date-entity"))))
        frames = self._frames(form, lemma, upos) if upos in _OPEN or upos == "PROPN" else []
        own = [("lemma", _own(PRONOUN_OF.get(form, lemma), text))]
        found += frames + own if upos == "VERB" else own + frames
        if upos in _OPEN:
            found += self._derived(lemma, upos, without) or ([] if frames else self._nearest_verb(lemma))
        return found

    def _frames(self, form: str, lemma: str, upos: str) -> list[Guess]:
        direct = self.frames_of(lemma)
        found: list[Guess] = [(f"frame {rank}", (frame, ())) for rank, frame in enumerate(direct)]
        for word in (lemma,) if form == lemma else (lemma, form):
            if word in self._phrases:
                found += [("verbalised", spec) for spec in self._phrases[word]]
            if word in self._aliases:
                aliased = sorted(self._aliases[word], key=self._lexicon.uses.__getitem__, reverse=True)
                found += [(f"alias {rank}", (frame, ())) for rank, frame in enumerate(aliased[:2])]
            for stem in self._stems.get(word, ()):
                others = _AGENT if word.endswith(("er", "or", "ist")) else ()
                found += [("stem", (frame, others)) for frame in self.frames_of(stem)[:1]]
        if upos == "VERB" and not direct and is_symbol(lemma) and lemma[0].isalpha():
            found.append(("new frame", (f"{lemma}-01", ())))
        return found

    def _derived(self, lemma: str, upos: str, without: int | None) -> list[Guess]:
        found: list[Guess] = []
        is_agent = upos == "NOUN" and lemma.endswith(("er", "or"))
        for source in sources(lemma) if lemma.isalpha() or "-" in lemma else ():
            if source == lemma or len(found) > 2:
                continue
            if source not in self._lexicon and source not in self._senses and not lemma.endswith("ly"):
                continue
            has_prefix = lemma.startswith(NEGATIVE_PREFIXES) and lemma[:3] != source[:3]
            is_negative = has_prefix or lemma.endswith("less")
            if "-" in lemma and not is_negative and source != lemma.rpartition("-")[2]:
                continue
            others: Shape = _NEGATED if is_negative else _AGENT if is_agent else ()
            known = [core for (core, _), _ in self._lexicon.seen(source, without)[:1] if core[:1].isalpha()]
            is_adverb = lemma in (f"{source}ly", f"{source[:-1]}ily") and source[-1] != "i"
            bare = [source] if is_adverb and not known else []
            for core in dict.fromkeys([*known, *self.frames_of(source)[:1], *bare]):
                rule = "negative" if is_negative else "known source" if core in known else "source"
                found.append((f"{rule} {core in bare}", (core, others if core not in bare else ())))
        return found

    def _nearest_verb(self, lemma: str) -> list[Guess]:
        stems = self._by_start.get(lemma[:3], ())
        nearest = process.extractOne(
            lemma, stems, scorer=JaroWinkler.similarity, score_cutoff=_LEAST_LIKENESS
        )
        return [("nearest verb", (self._senses[nearest[0]][0], ()))] if nearest else []


def _own(lemma: str, text: str) -> Spec:
    if is_symbol(lemma) and lemma[0] not in (CONSTANT, NAME, *SIGNS) and not NUMBER.fullmatch(lemma):
        return lemma, ()
    return CONSTANT + quoted(text), shape("0 value-of string-entity")


def _values(text: str, entity: str) -> Iterator[Guess]:
    if NUMBER.fullmatch(text):
        shapes = _NUMBER_SHAPES.get(entity, [])
        if len(text) == len("2026") and text.isdecimal() and text[0] in "12":
            shapes = _NUMBER_SHAPES["YEAR"]
        yield "number", (CONSTANT + text, ())
        yield from ((f"number {entity}", (CONSTANT + text, others)) for others in shapes)
    elif decade := _DECADE.fullmatch(text):
        yield "value", (CONSTANT + decade[1], shape("0 decade-of date-entity"))
    for pattern, others in (
        (_URL, "0 value-of url-entity"),
        (_EMAIL, "0 value-of email-address-entity"),
        (_CLOCK, "0 time-of date-entity"),
    ):
        if pattern.fullmatch(text):
            yield "value", (CONSTANT + quoted(text), shape(others))
