import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.amr.numerals import read_date, read_number
from amrbatch.amr.preprocess import preprocess
from amrbatch.text.sentence import ROOT
from tests.sentences import sentence


def seen(line):
    """Each word as `text<its characters in the sentence>head`."""
    annotated = sentence(line)
    words = preprocess(annotated)
    heads = [*(word.text for word in words), ""]  # ROOT is -1
    return [f"{word.text}<{annotated.text[word.start : word.end]}>{heads[word.head]}" for word in words]


def test_punctuation_goes_and_is_remembered():
    first, second = preprocess(
        sentence('"|PUNCT|3|punct ^Who|PRON|3|nsubj came|VERB|0|root ^?|PUNCT|3|punct')
    )
    assert (first.text, first.closing, second.marks) == ("Who", "?", '"?')


def test_the_dependents_of_punctuation_stay_in_the_tree():
    assert seen("a|X|2|dep -|PUNCT|0|root b|X|2|dep") == ["a<a>", "b<b>a"]
    assert seen("...|PUNCT|0|root") == []


def test_symbols_that_are_concepts_stay():
    assert seen("$|SYM|0|root ^5|NUM|1|nummod 3|NUM|4|nummod ^%|SYM|1|nmod") == [
        "$<$>",
        "5<5>$",
        "3<3>%",
        "%<%>$",
    ]


def test_a_slash_parts_words_and_a_hyphen_does_not():
    assert seen("and/or|CCONJ|0|root") == ["and<and>", "or<or>and"]
    assert seen("http://a.org/b|X|0|root") == ["http://a.org/b<http://a.org/b>"]
    line = "cyber|NOUN|3|compound ^-|PUNCT|1|punct ^attacks|NOUN|4|nsubj|attack end|VERB|0|root"
    assert seen(line) == ["cyber-attacks<cyber-attacks>end", "end<end>"]
    assert preprocess(sentence(line))[0].lemma == "cyber-attack"


def test_a_month_becomes_its_number_but_a_verb_or_a_person_does_not():
    assert seen("Jan.|PROPN|0|root 3rd|NOUN|1|nummod") == ["1<Jan.>", "3<3rd>1"]
    assert seen("May|AUX|3|aux 2|NUM|3|nsubj march|VERB|0|root") == [
        "May<May>march",
        "2<2>march",
        "march<march>",
    ]
    assert seen("June|PROPN|0|root||B-PER") == ["June<June>"]


@pytest.mark.parametrize(
    "date",
    [
        "030407|NUM|1|obl",
        "03-04-07|NUM|1|obl",
        "03|NUM|1|obl ^-|SYM|4|case ^04|NUM|2|nmod ^-|SYM|6|case ^07|NUM|2|nmod",
    ],
)
def test_a_numeric_date_becomes_three_words(date):
    assert seen(f"Go|VERB|0|root {date}") == ["Go<Go>", "3<03>Go", "4<04>3", "2007<07>3"]


def test_six_digits_that_count_something_are_no_date():
    assert seen("120500|NUM|2|nummod people|NOUN|0|root")[0] == "120500<120500>people"


@pytest.mark.parametrize(
    ("text", "parts"),
    [("2019-03-25", (25, 3, 2019)), ("12/31/99", (31, 12, 1999)), ("45-45-45", None), ("1-2/03", None)],
)
def test_other_orders_of_a_date(text, parts):
    date = read_date(text)
    assert (date and tuple(date[part][0] for part in ("DAY", "MONTH", "YEAR"))) == parts


def test_number_words_and_scales_become_digits():
    line = "2|NUM|2|compound thousand|NUM|3|nummod men|NOUN|0|root "
    line += "and|CCONJ|6|cc twelve|NUM|6|nummod ones|NOUN|3|conj"
    assert seen(line)[0::3] == ["2000<2 thousand>men", "12<twelve>ones"]
    assert seen("the|DET|2|det one|NOUN|0|root")[1] == "one<one>"


@pytest.mark.parametrize(
    ("text", "number", "length"),
    [
        ("1.5 million", "1500000", 2),
        ("hundred", "100", 1),
        ("twenty two", "22", 2),
        ("three four", "3", 1),
        ("one hundred and one and", "101", 4),
        ("two and three", "2", 1),
        (
            "five hundred one million six hundred twenty-two thousand seven hundred thirty one",
            "501622731",
            12,
        ),
        ("0", "0", 1),
    ],
)
def test_numbers_of_several_words(text, number, length):
    assert read_number(text.split(), 0) == (number, length)


FORMS = ["a", "-", "^-", "^b", "1", "^2", "^/", "x/y", ".", "May", "two", "million", "and", "01-02-03", "<i>"]


@given(st.lists(st.tuples(st.sampled_from(FORMS), st.randoms(use_true_random=True)), min_size=1, max_size=14))
def test_the_words_are_always_one_tree_in_the_order_of_the_text(parts):
    random = parts[0][1]
    order = random.sample(range(1, len(parts) + 1), len(parts))
    heads = {token: random.choice(order[:place]) if place else 0 for place, token in enumerate(order)}
    words = preprocess(
        sentence(" ".join(f"{form}|NUM|{heads[i]}|dep" for i, (form, _) in enumerate(parts, 1)))
    )
    assert [word.head for word in words].count(ROOT) == min(len(words), 1)
    for word in words:
        for _ in words:
            word = word if word.head == ROOT else words[word.head]
        assert word.head == ROOT
    offsets = [offset for word in words for offset in (word.start, word.end)]
    assert offsets == sorted(offsets)
