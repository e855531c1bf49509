"""From an annotated sentence to the words that a parser starts from (Goodman et al. 2016, supplement A.10).

Hyphenated words become one word and slashed ones several, punctuation goes, and months, dates and numbers
become digits. What is left is still one tree, and each word keeps its place in the sentence's text.
"""

cimport cython

from amrbatch.amr.tuples cimport new_tuple

import re
import unicodedata

from amrbatch.amr.numerals import CARDINALS, MONTHS, ORDINALS, may_be_number, read_date, read_number
from amrbatch.amr.word import Word
from amrbatch.text.sentence import ROOT

_MARKUP = re.compile(r"</?[a-zA-Z]{1,8}/?>")
_SLASHED = re.compile(r"[^\W_]+(/[^\W_]+)+")
_DIGIT_ORDINAL = re.compile(r"(\d{1,9})(st|nd|rd|th)", re.ASCII)
cdef frozenset WORD_LIKE = frozenset("%&")  # punctuation to Unicode, but concepts to AMR
cdef frozenset CLOSERS = frozenset(".?!:;")
cdef frozenset SEPARATORS = CLOSERS | {",", "--", "—", "...", "("}
cdef int DATE_TOKENS = 5  # a tokeniser may have cut a date at both its separators


@cython.final
cdef class Draft:
    """A word that can still change. One that was taken out keeps the `head` that its dependents now have."""

    cdef str text, form, lemma, upos, xpos, entity, deprel, marks, closing  # `form` is in lower case
    cdef Py_ssize_t start, end, place
    cdef Draft head
    cdef bint gone
    cdef bint is_separator  # punctuation that stays

    cdef Draft living_head(self):
        cdef Draft head = self.head
        while head is not None and head.gone:
            head = head.head
        return head

    cdef Py_UCS4 initial(self) noexcept:
        return self.text[0] if self.text else " "

    cdef int spell(self, str text, str lemma) except -1:
        self.text, self.form, self.lemma = text, text.lower(), lemma
        return 0

    cdef int rewrite(self, str text, str entity) except -1:
        self.entity = entity
        return self.spell(text, text)

    cdef Draft part(self, str text, Py_ssize_t start, Py_ssize_t end, str deprel):
        """A new dependent, for the characters from `start` to `end` of this one."""
        start, end = min(self.start + start, self.end), min(self.start + end, self.end)
        return new_draft((text, start, end, text, self.upos, self.xpos, self.entity, ROOT, deprel), self)


cdef Draft new_draft(tuple token, Draft head):
    cdef Draft draft = Draft.__new__(Draft)
    cdef str text, lemma, entity
    text, draft.start, draft.end, lemma, draft.upos, draft.xpos, entity, _, draft.deprel = token
    draft.spell(text, lemma.lower())
    draft.entity = entity.rpartition("-")[2] if "-" in entity else entity
    draft.head, draft.marks, draft.closing = head, "", ""
    return draft


def preprocess(sentence):
    """There are no words if the sentence is all punctuation."""
    return as_tree(drop_punctuation(drafts_of(sentence.tokens, spares_phrases=False)))


def with_separators(sentence):
    """Like `preprocess`, but the marks that may stand for a concept, such as `and`, stay as words.

    A hyphenated phrase stays several words, and a question that lacks its mark gets one.
    """
    cdef list drafts = drafts_of(sentence.tokens, spares_phrases=True)
    cdef Draft draft, last
    for last in reversed(drafts):
        if last.initial().isalnum():
            break
    else:
        return []
    if last is drafts[len(drafts) - 1] and opens_a_question(drafts):
        top = [draft for draft in drafts if draft.living_head() is None][0]
        drafts.append(new_draft(("?", last.end, last.end, "?", "PUNCT", ".", "O", ROOT, "punct"), top))
    for draft in drafts:
        if draft.text in SEPARATORS and (draft.start < last.start or draft.text in "?!"):
            draft.is_separator, draft.lemma, draft.upos = True, draft.text, "PUNCT"
    return as_tree(drop_punctuation(drafts))


cdef bint opens_a_question(list drafts) except -1:
    cdef Draft draft, first = drafts[0]
    if first.xpos.startswith("W"):
        return "AUX" in [draft.upos for draft in drafts[1:5]] or first.lemma in ("who", "which")
    return first.upos == "AUX" and first.xpos != "VB" and len(drafts) > 1 and at(drafts, 1).upos != "PART"


cdef inline Draft at(list drafts, Py_ssize_t index):
    return <Draft>drafts[index]


cdef list drafts_of(tokens, bint spares_phrases):
    cdef list drafts = [new_draft(tuple(token), None) for token in tokens]
    cdef Py_ssize_t index, head
    for index, token in enumerate(tokens):
        head = token.head
        if not -1 <= head < len(drafts):
            raise ValueError("a token's head is not in the sentence")
        at(drafts, index).head = None if head < 0 else drafts[head]
    return read_numbers(read_months(split_slashes(join_hyphens(split_dates(drafts), spares_phrases))))


cdef Draft merge(list parts):
    """Make one word of neighbours. The highest of them in the tree stands for all."""
    cdef Draft part, kept = min(reversed(parts), key=_depth)
    for part in parts:
        if part is not kept:
            part.gone, part.head = True, kept
    kept.start, kept.end = at(parts, 0).start, at(parts, len(parts) - 1).end
    return kept


def _depth(Draft draft not None):
    cdef int depth = 0
    while (draft := draft.living_head()) is not None:
        depth += 1
    return depth


cdef bint touching(list drafts, Py_ssize_t start, Py_ssize_t end) except -1:
    cdef Py_ssize_t index
    if end > len(drafts):
        return False
    for index in range(start, end - 1):
        if at(drafts, index).end != at(drafts, index + 1).start:
            return False
    return True


cdef list split_dates(list drafts):
    cdef list result = []
    cdef Draft draft
    cdef Py_ssize_t index
    for index, draft in enumerate(drafts):
        if draft.gone:
            continue
        if draft.initial().isdigit() and (date := date_at(drafts, index)):
            result += date
        else:
            result.append(draft)
    return result


cdef list date_at(list drafts, Py_ssize_t index):
    cdef Draft whole, part
    cdef list parts
    if at(drafts, index).deprel == "nummod" and len(at(drafts, index).text) == len("ddmmyy"):
        return []  # "120500 people"
    for end in (index + DATE_TOKENS, index + 1):
        pieces = drafts[index:end]
        date = read_date("".join([part.text for part in pieces])) if touching(drafts, index, end) else None
        if date:
            whole = merge(pieces)
            parts = [whole.part(str(value), start, stop, "flat") for value, start, stop in date.values()]
            for part, entity in zip(parts, date):
                part.entity, part.head = entity, parts[0]
            at(parts, 0).head, at(parts, 0).deprel = whole.head, whole.deprel
            whole.gone, whole.head = True, parts[0]
            return parts
    return []


cdef bint is_phrase(str first, str last) except -1:
    """As "coal-fired" is, but not "x-ray", "Hewlett-Packard" or "twenty-five"."""
    is_number = first.lower() in CARDINALS and (last in CARDINALS or last in ORDINALS)
    return len(first) > 1 and len(last) > 2 and last.isalpha() and last.islower() and not is_number


cdef list join_hyphens(list drafts, bint spares_phrases):
    """A number stays apart from what follows it, as in "5-year" and "5-10"."""
    cdef list result = []
    cdef Draft first, last, part
    cdef Py_ssize_t end, start = 0
    while start < len(drafts):
        first, end = at(drafts, start), start + 1
        while (
            end + 1 < len(drafts)
            and at(drafts, end).text == "-"
            and touching(drafts, end - 1, end + 2)
            and first.initial().isalpha()
            and at(drafts, end + 1).initial().isalnum()
        ):
            end += 2
        last = at(drafts, end - 1)
        if last is first:
            result.append(first)
        elif spares_phrases and is_phrase(first.text, last.text):
            result += drafts[start:end]
        else:
            before = "".join([part.text for part in drafts[start:end - 1]])
            part = merge(drafts[start:end])
            part.spell(before + last.text, before.lower() + last.lemma)
            result.append(part)
        start = end
    return result


cdef list split_slashes(list drafts):
    cdef list result = []
    cdef Draft draft
    for draft in drafts:
        result.append(draft)
        if "/" in draft.text and _SLASHED.fullmatch(draft.text):
            first, *others = re.finditer("[^/]+", draft.text)
            result += [draft.part(other[0], other.start(), other.end(), "conj") for other in others]
            draft.spell(first[0], first[0].lower())
            draft.end = draft.start + first.end()
    return result


cdef list read_months(list drafts):
    cdef dict months = MONTHS
    cdef Draft draft, other
    cdef Py_ssize_t index
    for index, draft in enumerate(drafts):
        month = months.get(draft.form.removesuffix(".") if draft.form.endswith(".") else draft.form)
        if month is not None:
            by_a_number = any([other.initial().isdigit() for other in drafts[max(index - 1, 0):index + 2]])
            is_name = draft.upos == "PROPN" and draft.entity != "PER"
            if is_name or (by_a_number and draft.upos != "AUX" and draft.initial().isupper()):
                draft.rewrite(str(month), "MONTH")
    return drafts


cdef list read_numbers(list drafts):
    cdef Draft draft
    cdef list result = [], forms = [draft.form for draft in drafts]
    cdef Py_ssize_t end, index = 0
    while index < len(drafts):
        draft, end = at(drafts, index), index + 1
        is_pronoun = draft.form == "one" and draft.upos != "NUM"
        if is_pronoun or not may_be_number(draft.form) or draft.entity in ("DAY", "MONTH", "YEAR"):
            pass
        elif ordinal := _DIGIT_ORDINAL.fullmatch(draft.form):
            draft.rewrite(str(int(ordinal[1])), "ORDINAL")
        elif number := read_number(forms, index):
            digits, end = number
            draft = merge(drafts[index:end])
            draft.rewrite(digits, "NUMBER")
        result.append(draft)
        index = end
    return result


cdef bint is_punctuation(Draft draft) except -1:
    cdef Py_UCS4 character
    for character in draft.text:
        if character.isalnum():
            return draft.initial() == "<" and _MARKUP.fullmatch(draft.text) is not None
    if draft.text in WORD_LIKE:
        return False
    return draft.upos == "PUNCT" or all([unicodedata.category(each)[0] in "PCZM" for each in draft.text])


cdef list drop_punctuation(list drafts):
    cdef Draft draft, head
    cdef str closing = ""
    for draft in reversed(drafts):
        draft.gone = is_punctuation(draft)
        if draft.gone and (ending := draft.text[len(draft.text) - 1:]) in CLOSERS:
            closing = ending
        draft.closing = closing
    for draft in drafts:
        if draft.gone and (head := draft.living_head()) is not None:
            if draft.text[:1] not in head.marks + "<":
                head.marks += draft.text[:1]
    for draft in drafts:
        draft.gone &= not draft.is_separator
    return [draft for draft in drafts if not draft.gone]


cdef list as_tree(list drafts):
    cdef list words = []
    cdef Draft it, above
    cdef Py_ssize_t index, head, top = -1
    for index, it in enumerate(drafts):
        it.place = index
    for it in drafts:
        above = it.living_head()
        if above is not None:
            head, deprel = above.place, it.deprel
        elif top < 0:
            top, head, deprel = it.place, ROOT, "root"
        else:  # the root was punctuation
            head, deprel = top, "parataxis"
        words.append(new_tuple(Word, (
            it.text, it.start, it.end, it.lemma, it.upos, it.xpos, it.entity, head, deprel, it.marks,
            it.closing,
        )))
    return words
