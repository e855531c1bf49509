# cython: boundscheck=True, wraparound=True
"""Fragments that a word may stand for by the rules of English and of AMR, whether or not it has been seen.

A guess is the name of its rule, and a `Spec`.
"""

cimport cython

import re

from rapidfuzz import process
from rapidfuzz.distance import JaroWinkler

from amrbatch.amr.align.english import NEGATIVE_PREFIXES
from amrbatch.amr.align.leamr.english import PRONOUN_OF
from amrbatch.amr.align.morphology import sources
from amrbatch.amr.concepts.lexicon import checked_shape
from amrbatch.amr.concepts.pieces import CONSTANT, NAME, shape
from amrbatch.amr.labels import NUMBER, SIGNS, is_symbol, quoted, without_sense
from amrbatch.amr.numerals import ORDINALS
from amrbatch.store.shapes import check_texts, checked_table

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


@cython.final
cdef class Guesser:
    """`frames` is what `read_frames` gives."""

    def __cinit__(self, lexicon, frames):
        self.lexicon = lexicon
        self.stems, self.aliases = frames["stems"], frames["aliases"]
        check_texts(
            [text for table in (self.stems, self.aliases) for row in table.values() for text in row],
            "frames",
        )
        self.phrases = {
            word: [(str(core) or word, checked_shape(shape(others))) for core, others in found]
            for word, found in frames["phrases"].items()
        }
        listed = checked_table(frames["roles"], "the frames' roles")
        self.senses, self.by_start = {}, {}
        for frame in sorted(listed or lexicon.uses, key=lambda frame: (-lexicon.uses[frame], frame)):
            if len(senses := self.senses.setdefault(without_sense(frame), [])) < _SENSES:
                senses.append(frame)
        for stem in sorted(self.senses):
            self.by_start.setdefault(stem[:3], []).append(stem)

    cdef list frames_of(self, str stem):
        """The most frequent senses, in order."""
        return self.senses.get(stem) or []

    cdef list guesses(self, str text, str lemma, str upos, str entity, without):
        """The likeliest first. `without` is a fold."""
        cdef list found = [] if text.isalpha() else list(_values(text, entity))
        if found or upos == "PUNCT":
            return found
        cdef str form = text.lower()
        if (unit := _ABBREVIATIONS.get(form) or _ABBREVIATIONS.get(lemma, lemma)) in _QUANTITY_OF:
            found.append(("unit", (unit, shape(f"0 unit-of {_QUANTITY_OF[unit]}"))))
        if lemma in ("%", "percent"):
            found.append(("unit", ("percentage-entity", ())))
        if form in ORDINALS:
            found.append(("ordinal", (f"{CONSTANT}{ORDINALS[form]}", _ORDINAL)))
        if lemma in _WEEKDAYS:
            found.append(("weekday", (lemma, shape("0 weekday-of date-entity"))))
        frames = self.frames(form, lemma, upos) if upos in _OPEN or upos == "PROPN" else []
        own = [("lemma", own_spec(PRONOUN_OF.get(form, lemma), text))]
        found += frames + own if upos == "VERB" else own + frames
        if upos in _OPEN:
            found += self.derived(lemma, upos, without) or ([] if frames else self.nearest_verb(lemma))
        return found

    cdef list frames(self, str form, str lemma, str upos):
        cdef str word
        direct = self.frames_of(lemma)
        cdef list found = [(f"frame {rank}", (frame, ())) for rank, frame in enumerate(direct)]
        for word in (lemma,) if form == lemma else (lemma, form):
            if word in self.phrases:
                found += [("verbalised", spec) for spec in self.phrases[word]]
            if word in self.aliases:
                aliased = sorted(self.aliases[word], key=self.lexicon.uses.__getitem__, reverse=True)
                found += [(f"alias {rank}", (frame, ())) for rank, frame in enumerate(aliased[:2])]
            for stem in self.stems.get(word, ()):
                others = _AGENT if word.endswith(("er", "or", "ist")) else ()
                found += [("stem", (frame, others)) for frame in self.frames_of(stem)[:1]]
        if upos == "VERB" and not direct and is_symbol(lemma) and lemma[0].isalpha():
            found.append(("new frame", (f"{lemma}-01", ())))
        return found

    cdef list derived(self, str lemma, str upos, without):
        cdef str source, core
        cdef list found = []
        is_agent = upos == "NOUN" and lemma.endswith(("er", "or"))
        for source in sources(lemma) if lemma.isalpha() or "-" in lemma else ():
            if source == lemma or len(found) > 2:
                continue
            if source not in self.lexicon and source not in self.senses and not lemma.endswith("ly"):
                continue
            has_prefix = lemma.startswith(NEGATIVE_PREFIXES) and lemma[:3] != source[:3]
            is_negative = has_prefix or lemma.endswith("less")
            if "-" in lemma and not is_negative and source != lemma.rpartition("-")[2]:
                continue
            others = _NEGATED if is_negative else _AGENT if is_agent else ()
            known = [core for (core, _), _ in self.lexicon.seen(source, without)[:1] if core[:1].isalpha()]
            is_adverb = lemma in (f"{source}ly", f"{source[:-1]}ily") and source[-1] != "i"
            bare = [source] if is_adverb and not known else []
            for core in dict.fromkeys([*known, *self.frames_of(source)[:1], *bare]):
                rule = "negative" if is_negative else "known source" if core in known else "source"
                found.append((f"{rule} {core in bare}", (core, others if core not in bare else ())))
        return found

    cdef list nearest_verb(self, str lemma):
        stems = self.by_start.get(lemma[:3], ())
        nearest = process.extractOne(
            lemma, stems, scorer=JaroWinkler.similarity, score_cutoff=_LEAST_LIKENESS
        )
        return [("nearest verb", (self.senses[nearest[0]][0], ()))] if nearest else []


cdef tuple own_spec(str lemma, str text):
    if is_symbol(lemma) and lemma[0] not in (CONSTANT, NAME, *SIGNS) and not NUMBER.fullmatch(lemma):
        return lemma, ()
    return CONSTANT + quoted(text), shape("0 value-of string-entity")


def _values(str text, str entity):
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
