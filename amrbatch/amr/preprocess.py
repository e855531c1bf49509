"""From an annotated sentence to the words that a parser starts from (Goodman et al. 2016, supplement A.10).

Hyphenated words become one word and slashed ones several, punctuation goes, and months, dates and numbers
become digits. What is left is still one tree, and each word keeps its place in the sentence's text.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from amrbatch.amr.numerals import CARDINALS, MONTHS, ORDINALS, may_be_number, read_date, read_number
from amrbatch.text.sentence import ROOT, Sentence

_MARKUP = re.compile(r"</?[a-zA-Z]{1,8}/?>")
_SLASHED = re.compile(r"[^\W_]+(/[^\W_]+)+")
_DIGIT_ORDINAL = re.compile(r"(\d{1,9})(st|nd|rd|th)", re.ASCII)
_WORD_LIKE = frozenset("%&")  # punctuation to Unicode, but concepts to AMR
_CLOSERS = frozenset(".?!:;")
_SEPARATORS = _CLOSERS | {",", "--", "—", "...", "("}
_DATE_TOKENS = 5  # a tokeniser may have cut a date at both its separators


class Word(NamedTuple):
    text: str
    start: int
    end: int
    lemma: str  # in lower case
    upos: str
    xpos: str
    entity: str  # the annotator's type without B- or I-; or NUMBER, ORDINAL, DAY, MONTH or YEAR; or O
    head: int
    deprel: str
    marks: str  # the punctuation that depended on it
    closing: str  # the first of . ? ! : ; to its right, if there is one


@dataclass(slots=True, eq=False)
class _Draft:
    """A word that can still change. One that was taken out keeps the `head` that its dependents now have."""

    text: str
    start: int
    end: int
    lemma: str
    upos: str
    xpos: str
    entity: str
    deprel: str
    head: "_Draft | None" = None
    gone: bool = False
    is_separator: bool = False  # punctuation that stays
    marks: str = ""
    closing: str = ""

    def living_head(self) -> "_Draft | None":
        head = self.head
        while head is not None and head.gone:
            head = head.head
        return head

    def rewrite(self, text: str, entity: str) -> None:
        self.text = self.lemma = text
        self.entity = entity

    def part(self, text: str, start: int, end: int, deprel: str) -> "_Draft":
        """A new dependent, for the characters from `start` to `end` of this one."""
        start, end = min(self.start + start, self.end), min(self.start + end, self.end)
        return _Draft(text, start, end, text.lower(), self.upos, self.xpos, self.entity, deprel, self)


def preprocess(sentence: Sentence) -> list[Word]:
    """There are no words if the sentence is all punctuation."""
    return _as_tree(_drop_punctuation(_drafts(sentence, _join_hyphens)))


def with_separators(sentence: Sentence) -> list[Word]:
    """Like `preprocess`, but the marks that may stand for a concept, such as `and`, stay as words.

    A hyphenated phrase stays several words, and a question that lacks its mark gets one.
    """
    drafts = _drafts(sentence, partial(_join_hyphens, spares_phrases=True))
    last = next((draft for draft in reversed(drafts) if draft.text[:1].isalnum()), None)
    if last is None:
        return []
    if last is drafts[-1] and _opens_a_question(drafts):
        top = next(draft for draft in drafts if draft.living_head() is None)
        drafts.append(_Draft("?", last.end, last.end, "?", "PUNCT", ".", "O", "punct", top))
    for draft in drafts:
        if draft.text in _SEPARATORS and (draft.start < last.start or draft.text in "?!"):
            draft.is_separator, draft.lemma, draft.upos = True, draft.text, "PUNCT"
    return _as_tree(_drop_punctuation(drafts))


def _opens_a_question(drafts: list[_Draft]) -> bool:
    first = drafts[0]
    if first.xpos.startswith("W"):
        return any(draft.upos == "AUX" for draft in drafts[1:5]) or first.lemma in ("who", "which")
    return first.upos == "AUX" and first.xpos != "VB" and len(drafts) > 1 and drafts[1].upos != "PART"


def _drafts(sentence: Sentence, join_hyphens: Callable[[list[_Draft]], list[_Draft]]) -> list[_Draft]:
    drafts = [
        _Draft(text, start, end, lemma.lower(), upos, xpos, entity.rpartition("-")[2], deprel)
        for text, start, end, lemma, upos, xpos, entity, _, deprel in sentence.tokens
    ]
    for draft, token in zip(drafts, sentence.tokens, strict=True):
        draft.head = None if token.head == ROOT else drafts[token.head]
    for step in (_split_dates, join_hyphens, _split_slashes, _read_months, _read_numbers):
        drafts = step(drafts)
    return drafts


def _merge(parts: list[_Draft]) -> _Draft:
    """Make one word of neighbours. The highest of them in the tree stands for all."""
    kept = min(reversed(parts), key=_depth)
    for part in parts:
        if part is not kept:
            part.gone, part.head = True, kept
    kept.start, kept.end = parts[0].start, parts[-1].end
    return kept


def _depth(draft: _Draft) -> int:
    depth, head = 0, draft.living_head()
    while head is not None:
        depth, head = depth + 1, head.living_head()
    return depth


def _touching(drafts: list[_Draft], start: int, end: int) -> bool:
    return end <= len(drafts) and all(drafts[i].end == drafts[i + 1].start for i in range(start, end - 1))


def _split_dates(drafts: list[_Draft]) -> list[_Draft]:
    result: list[_Draft] = []
    for index, draft in enumerate(drafts):
        if not draft.gone:
            date = _date_at(drafts, index) if draft.text[:1].isdigit() else []
            result += date or [draft]
    return result


def _date_at(drafts: list[_Draft], index: int) -> list[_Draft]:
    if drafts[index].deprel == "nummod" and len(drafts[index].text) == len("ddmmyy"):
        return []  # "120500 people"
    for end in (index + _DATE_TOKENS, index + 1):
        pieces = drafts[index:end]
        date = read_date("".join(piece.text for piece in pieces)) if _touching(drafts, index, end) else None
        if date:
            whole = _merge(pieces)
            parts = [whole.part(str(value), start, stop, "flat") for value, start, stop in date.values()]
            for part, entity in zip(parts, date, strict=True):
                part.entity, part.head = entity, parts[0]
            parts[0].head, parts[0].deprel = whole.head, whole.deprel
            whole.gone, whole.head = True, parts[0]
            return parts
    return []


def _is_phrase(parts: list[_Draft]) -> bool:
    """As "coal-fired" is, but not "x-ray", "Hewlett-Packard" or "twenty-five"."""
    first, last = parts[0].text, parts[-1].text
    is_number = first.lower() in CARDINALS and (last in CARDINALS or last in ORDINALS)
    return len(first) > 1 and len(last) > 2 and last.isalpha() and last.islower() and not is_number


def _join_hyphens(drafts: list[_Draft], *, spares_phrases: bool = False) -> list[_Draft]:
    """A number stays apart from what follows it, as in "5-year" and "5-10"."""
    result = []
    start = 0
    while start < len(drafts):
        end = start + 1
        while (
            end + 1 < len(drafts)
            and drafts[end].text == "-"
            and _touching(drafts, end - 1, end + 2)
            and drafts[start].text[:1].isalpha()
            and drafts[end + 1].text[:1].isalnum()
        ):
            end += 2
        parts = drafts[start:end]
        if len(parts) > 1 and not (spares_phrases and _is_phrase(parts)):
            text = "".join(part.text for part in parts)
            lemma = text[: -len(parts[-1].text)].lower() + parts[-1].lemma
            parts = [_merge(parts)]
            parts[0].text, parts[0].lemma = text, lemma
        result += parts
        start = end
    return result


def _split_slashes(drafts: list[_Draft]) -> list[_Draft]:
    result = []
    for draft in drafts:
        result.append(draft)
        if "/" in draft.text and _SLASHED.fullmatch(draft.text):
            first, *others = re.finditer("[^/]+", draft.text)
            result += [draft.part(other[0], *other.span(), "conj") for other in others]
            draft.text, draft.lemma, draft.end = first[0], first[0].lower(), draft.start + first.end()
    return result


def _read_months(drafts: list[_Draft]) -> list[_Draft]:
    for index, draft in enumerate(drafts):
        month = MONTHS.get(draft.text.lower().removesuffix("."))
        if month is not None:
            by_a_number = any(other.text[:1].isdigit() for other in drafts[max(index - 1, 0) : index + 2])
            is_name = draft.upos == "PROPN" and draft.entity != "PER"
            if is_name or (by_a_number and draft.upos != "AUX" and draft.text[0].isupper()):
                draft.rewrite(str(month), "MONTH")
    return drafts


def _read_numbers(drafts: list[_Draft]) -> list[_Draft]:
    words = [draft.text.lower() for draft in drafts]
    result = []
    index = 0
    while index < len(drafts):
        draft, end = drafts[index], index + 1
        is_pronoun = words[index] == "one" and draft.upos != "NUM"
        if is_pronoun or not may_be_number(words[index]) or draft.entity in ("DAY", "MONTH", "YEAR"):
            pass
        elif ordinal := _DIGIT_ORDINAL.fullmatch(words[index]):
            draft.rewrite(str(int(ordinal[1])), "ORDINAL")
        elif number := read_number(words, index):
            digits, end = number
            draft = _merge(drafts[index:end])
            draft.rewrite(digits, "NUMBER")
        result.append(draft)
        index = end
    return result


def _is_punctuation(draft: _Draft) -> bool:
    text = draft.text
    if text.isalnum() or text in _WORD_LIKE:
        return False
    if any(character.isalnum() for character in text):
        return _MARKUP.fullmatch(text) is not None
    return draft.upos == "PUNCT" or all(unicodedata.category(character)[0] in "PCZM" for character in text)


def _drop_punctuation(drafts: list[_Draft]) -> list[_Draft]:
    closing = ""
    for draft in reversed(drafts):
        draft.gone = _is_punctuation(draft)
        if draft.gone and draft.text[-1:] in _CLOSERS:
            closing = draft.text[-1]
        draft.closing = closing
    for draft in drafts:
        if draft.gone and (head := draft.living_head()) and draft.text[:1] not in head.marks + "<":
            head.marks += draft.text[:1]
    for draft in drafts:
        draft.gone &= not draft.is_separator
    return [draft for draft in drafts if not draft.gone]


def _as_tree(drafts: list[_Draft]) -> list[Word]:
    places = {draft: index for index, draft in enumerate(drafts)}
    words = []
    top = None
    for index, d in enumerate(drafts):
        above = d.living_head()
        if above is not None:
            head, deprel = places[above], d.deprel
        elif top is None:
            top, head, deprel = index, ROOT, "root"
        else:  # the root was punctuation
            head, deprel = top, "parataxis"
        words.append(
            Word(d.text, d.start, d.end, d.lemma, d.upos, d.xpos, d.entity, head, deprel, d.marks, d.closing)
        )
    return words
