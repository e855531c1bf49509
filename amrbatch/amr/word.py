"""What a parser starts from: a token, or several as one, after pre-processing."""

from typing import NamedTuple

Window = tuple[int, int]  # of words: the first, and the one after the last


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
