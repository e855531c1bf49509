"""Scoring an annotator from raw text, in the manner of the CoNLL 2018 shared task.

A word counts only if it covers the same characters as a gold word. Relations are compared without their
subtypes, punctuation counts, and any lemma matches a gold `_`. Tokens are syntactic words: `don't` is two.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from amrbatch.text.conllu import TreebankSentence
from amrbatch.text.sentence import ROOT, Annotator, Sentence, Token
from amrbatch.text.tokens import Span

MEASURES = ("tokens", "sentences", "UPOS", "XPOS", "lemma", "UAS", "LAS")


class _Word(NamedTuple):
    token: Token
    head: Span | None


def paragraphs_of_treebank(treebank: Iterable[TreebankSentence]) -> Iterator[list[Sentence]]:
    """Each sentence's text ends with the space that follows it, if any does."""
    paragraph: list[Sentence] = []
    for item in treebank:
        if item.starts_paragraph and paragraph:
            yield paragraph
            paragraph = []
        paragraph.append(item.sentence._replace(text=item.sentence.text + " " * item.space_after))
    if paragraph:
        yield paragraph


def running_text(paragraph: Iterable[Sentence]) -> str:
    return "".join(sentence.text for sentence in paragraph)


def score_annotator(
    annotator: Annotator, paragraphs: Iterable[Sequence[Sentence]], *, gold_sentences: bool = False
) -> dict[str, float]:
    """The F1 of each of MEASURES. The annotator splits each paragraph itself, unless `gold_sentences`."""
    right: Counter[str] = Counter()
    n_words = n_sentences = 0
    for gold in paragraphs:
        text = running_text(gold)
        texts = [sentence.text for sentence in gold] if gold_sentences else annotator.split(text)
        predicted = list(annotator.annotate(texts))
        (our_sentences, ours), (their_sentences, theirs) = _place(predicted, text), _place(gold, text)
        n_words += sum(len(sentence.tokens) for sentence in (*predicted, *gold))
        n_sentences += len(predicted) + len(gold)
        right["sentences"] += len(our_sentences & their_sentences)
        for span in ours.keys() & theirs.keys():
            right.update(_agreements(ours[span], theirs[span]))
    return {
        name: 2 * right[name] / max(n_sentences if name == "sentences" else n_words, 1) for name in MEASURES
    }


def _place(sentences: Iterable[Sentence], text: str) -> tuple[set[Span], dict[Span, _Word]]:
    """The sentences and the words, by their spans in the text."""
    extents = set()
    words = {}
    position = 0
    for sentence in sentences:
        offset = text.index(sentence.text, position)
        position = offset + len(sentence.text)
        spans = [(offset + token.start, offset + token.end) for token in sentence.tokens]
        if spans:
            extents.add((spans[0][0], spans[-1][1]))
        for span, token in zip(spans, sentence.tokens, strict=True):
            words[span] = _Word(token, None if token.head == ROOT else spans[token.head])
    return extents, words


def _agreements(predicted: _Word, gold: _Word) -> list[str]:
    ours, theirs = predicted.token, gold.token
    attached = predicted.head == gold.head
    agrees = {
        "tokens": True,
        "UPOS": ours.upos == theirs.upos,
        "XPOS": ours.xpos == theirs.xpos,
        "lemma": theirs.lemma in ("_", ours.lemma),
        "UAS": attached,
        "LAS": attached and ours.deprel.partition(":")[0] == theirs.deprel.partition(":")[0],
    }
    return [name for name, agreed in agrees.items() if agreed]
