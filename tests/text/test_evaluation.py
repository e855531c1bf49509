import pytest

from amrbatch.text.evaluation import score_annotator
from amrbatch.text.sentence import ROOT, Sentence, Token


def sentence(text, *words):
    tokens = [
        Token(form, text.index(form), text.index(form) + len(form), form, upos, "_", "O", head, deprel)
        for form, upos, head, deprel in words
    ]
    return Sentence(text, tuple(tokens))


GOLD = [
    sentence("a b ", ("a", "N", 1, "nsubj:pass"), ("b", "V", ROOT, "root")),
    sentence("c d ", ("c", "V", ROOT, "root"), ("d", "N", 0, "obj")),
    sentence("ef", ("e", "V", ROOT, "root"), ("f", "N", 0, "obj")),
]


class Scripted:
    """Misses the first boundary, one tag, one relation and the last cut."""

    def split(self, text):
        return iter([text[:7], text[8:]])

    def annotate(self, texts):
        joined = [
            ("a", "N", 1, "nsubj"),
            ("b", "N", ROOT, "root"),
            ("c", "V", 1, "conj"),
            ("d", "N", 2, "obl"),
        ]
        first, second = texts
        return iter([sentence(first, *joined), sentence(second, ("ef", "V", ROOT, "root"))])


def test_scores_are_those_worked_out_by_hand():
    words = (5 + 6) / 2
    assert score_annotator(Scripted(), [GOLD]) == pytest.approx(
        {
            "tokens": 4 / words,
            "sentences": 1 / 2.5,
            "UPOS": 3 / words,
            "XPOS": 4 / words,
            "lemma": 4 / words,
            "UAS": 3 / words,
            "LAS": 2 / words,
        }
    )
