import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.text.conllu import read_conllu
from amrbatch.text.tokens import is_markup, tokenise


def words(text):
    return [text[start:end] for start, end in tokenise(text)]


CASES = {
    "I don't think she'll come, and we cannot wait.": "I do n't think she 'll come , and we can not wait .",
    "It’s “late”, isn’t it?": "It ’s “ late ” , is n’t it ?",
    "We won't; they can't.": "We wo n't ; they ca n't .",
    "The girls' ball is O'Neil's.": "The girls ' ball is O'Neil 's .",
    "A blue-green co-op, re-opened.": "A blue - green co-op , re-opened .",
    "Mr. J. Doe left the U.K. at 9:15 a.m. today.": "Mr. J. Doe left the U.K. at 9:15 a.m. today .",
    "I said no. Take No. 5.": "I said no . Take No. 5 .",
    "It cost $1,200.75 (12%) for 3kg.": "It cost $ 1,200.75 ( 12 % ) for 3 kg .",
    "See (https://example.org/a_b?c=1).": "See ( https://example.org/a_b?c=1 ) .",
    "Ask jo.doe@example.org, or read notes.pdf!": "Ask jo.doe@example.org , or read notes.pdf !",
    "Well... no--really?! :)": "Well ... no -- really ?! :)",
    "Tea and/or milk on 3/14/2015": "Tea and / or milk on 3/14/2015",
    "The <i>abc1</i> gene": "The <i> abc1 </i> gene",
    'In <ref id="F1">1A</ref>.': 'In <ref id="F1"> 1A </ref> .',
    "Café—naïve… हिन्दी": "Café — naïve … हिन्दी",
    "hi👍🏽👩\u200d🚀🇳🇴🇸🇪": "hi 👍🏽 👩\u200d🚀 🇳🇴 🇸🇪",
}


@pytest.mark.parametrize(("raw", "tokenised"), CASES.items())
def test_raw_text_is_cut_as_in_the_treebank(raw, tokenised):
    assert words(raw) == tokenised.split()


@pytest.mark.parametrize("text", [*CASES.values(), '" Yes . "', "grown - ups - - B-612", "a @-@ b -LRB- c"])
def test_tokenised_text_is_left_alone(text):
    assert words(text) == text.split()


@given(st.text() | st.text("an't.-@<>/\"= 1:’\u0301\u200d\n"))
def test_tokens_cover_each_visible_character_once_and_in_order(text):
    visible = [
        index
        for index, character in enumerate(text)
        if not (character.isspace() or unicodedata.category(character) == "Cc" or character in "\u200b\ufeff")
    ]
    spans = tokenise(text)
    assert all(start < end for start, end in spans)
    assert [index for start, end in spans for index in range(start, end)] == visible


@pytest.mark.parametrize(
    "unit", ["a", "1", "a.", "a-", "a'", "1,", "<a ", "a@", "www.", "^_", "re-", "\u0301"]
)
def test_a_long_repetition_is_tokenised_whole(unit):
    text = unit * 20_000 + "%"
    assert "".join(words(text)) == text.replace(" ", "")


def test_each_piece_of_a_tag_is_markup_and_a_comparison_is_not():
    assert [word for word in words('x < 3 <a b="c">y</a>') if not is_markup(word)] == ["x", "<", "3", "y"]


def test_nearly_all_tokens_of_the_treebank_are_found(data):
    sentences = [item.sentence for item in read_conllu(data / "ewt" / "en_ewt-ud-dev.conllu")]
    found = sum(len({(t.start, t.end) for t in s.tokens} & set(tokenise(s.text))) for s in sentences)
    assert found / sum(len(sentence.tokens) for sentence in sentences) > 0.985
