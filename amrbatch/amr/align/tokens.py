"""Words that stand one to one for the user's tokens, however the annotator has cut the text."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from amrbatch.amr.corpus import Entry
from amrbatch.amr.word import Word
from amrbatch.text.sentence import ROOT, Sentence, Token
from amrbatch.text.tokens import Span

_TOKEN = re.compile(r"\S+")
_FUSED_NEGATIONS = ("n't", "n’t", "nt", "not")


def tokens_of(entry: Entry) -> list[str]:
    """The tokens that alignments count."""
    return (entry.metadata.get("tok") or entry.sentence).split()


def words_between_spaces(sentence: Sentence) -> list[Word]:
    """A word for each stretch of the text between spaces."""
    return words_of_spans(sentence, [match.span() for match in _TOKEN.finditer(sentence.text)])


def words_of_spans(sentence: Sentence, spans: Sequence[Span]) -> list[Word]:
    """Each word is the main one of the annotator's tokens in its span, and has the others as its `marks`."""
    tokens = sentence.tokens
    starts = [start for start, _ in spans]
    span_of = [max(bisect_right(starts, token.start) - 1, 0) for token in tokens]
    pieces: list[list[int]] = [[] for _ in spans]
    for index, span in enumerate(span_of):
        pieces[span].append(index)
    depths = _depths(tokens)
    # The highest piece gives the head, so the words form a tree as the tokens do.
    tops = [min(own, key=depths.__getitem__, default=None) for own in pieces]
    root = span_of[depths.index(0)] if tokens else 0
    words = []
    for span, (start, end) in enumerate(spans):
        top = tops[span]
        if top is None:
            text, head = sentence.text[start:end], ROOT if span == root else root
            words.append(Word(text, start, end, text, "PUNCT", "NFP", "O", head, "punct", "", ""))
        else:
            head = ROOT if tokens[top].head == ROOT else span_of[tokens[top].head]
            words.append(_word([tokens[index] for index in pieces[span]], tokens[top], (start, end), head))
    return words


def _word(pieces: list[Token], top: Token, span: Span, head: int) -> Word:
    worded = [piece for piece in pieces if any(map(str.isalnum, piece.text))]
    main = top if top in worded or not worded else worded[0]
    text, lemma = main.text, main.lemma.lower()
    if len(worded) == 2 and worded[1].text.lower() in _FUSED_NEGATIONS and worded[0].upos == "AUX":
        main = worded[0]
        is_modal = main.xpos == "MD" and main.lemma.lower() not in ("will", "would")
        text, lemma = (main.text, main.lemma.lower()) if is_modal else ("not", "not")
    elif len(worded) > 1 and worded[1].text[0] not in "'’":  # such as "well-known"
        run = pieces[pieces.index(worded[0]) : pieces.index(worded[-1]) + 1]
        text = "".join(piece.text for piece in run)
        lemma = text[: -len(run[-1].text)].lower() + run[-1].lemma.lower()
    elif len(worded) > 1:  # a clitic
        main = worded[0]
        text, lemma = main.text, main.lemma.lower()
    marks = "".join("n't" if piece.lemma == "not" else piece.text for piece in pieces if piece is not main)
    entity = main.entity.rpartition("-")[2]
    return Word(text, *span, lemma, main.upos, main.xpos, entity, head, top.deprel, marks, "")


def _depths(tokens: Sequence[Token]) -> list[int]:
    depths = {ROOT: -1}
    for index in range(len(tokens)):
        path = []
        while index not in depths:
            path.append(index)
            index = tokens[index].head
        for depth, below in enumerate(reversed(path), depths[index] + 1):
            depths[below] = depth
    return [depths[index] for index in range(len(tokens))]
