import re
from itertools import islice, repeat
from textwrap import wrap

import pytest

from amrbatch.text import paragraphs
from amrbatch.text.paragraphs import sentences_of_lines


def split(text):
    return re.findall(r"\S[^.]*\.?", text.strip())


@pytest.mark.parametrize("width", [20, 10_000])
def test_windows_do_not_cut_the_sentences_of_a_long_paragraph(monkeypatch, width):
    monkeypatch.setattr(paragraphs, "WINDOW", 100)
    sentences = [f"This is {'very ' * (number % 5)}sentence {number}." for number in range(200)]
    assert list(sentences_of_lines(wrap(" ".join(sentences), width), split)) == sentences


def test_an_endless_sentence_is_given_out_in_parts():
    for part in islice(sentences_of_lines(repeat("and on"), split), 2):
        assert len(part) <= paragraphs.WINDOW
        assert set(part.split()) == {"and", "on"}
