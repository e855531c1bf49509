import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.cli import main
from amrbatch.errors import InputError
from amrbatch.store.models import write_model
from amrbatch.text.builtin import SHIPPED, BuiltinAnnotator, read_annotator
from amrbatch.text.conllu import read_conllu
from amrbatch.text.evaluation import paragraphs_of_treebank, score_annotator
from amrbatch.text.sentence import ROOT
from amrbatch.worker.sharing import pickle_sharing_weights

TEXTS = ["Mary didn't visit London.", "The old wolves wept, and nobody knew why.", "Is it <b>late</b>?"]
ANY_TEXT = st.text() | st.lists(st.sampled_from(["<i>", "</i>", "Ann", "ran", ".", " ", "\n"])).map("".join)


@pytest.fixture(scope="module")
def content():
    return read_annotator()


@pytest.fixture(scope="module")
def annotator(content):
    return BuiltinAnnotator(content)


def test_a_plain_sentence_gets_its_textbook_analysis(annotator):
    [sentence] = annotator.annotate(["Mary didn't visit London."])
    assert [(t.lemma, t.upos, t.head, t.deprel) for t in sentence.tokens] == [
        ("Mary", "PROPN", 3, "nsubj"),
        ("do", "AUX", 3, "aux"),
        ("not", "PART", 3, "advmod"),
        ("visit", "VERB", ROOT, "root"),
        ("London", "PROPN", 3, "obj"),
        (".", "PUNCT", 3, "punct"),
    ]


def test_names_are_found_with_their_types(annotator):
    [sentence] = annotator.annotate(["We met Mary Smith in London."])
    assert [token.entity for token in sentence.tokens] == ["O", "O", "B-PER", "I-PER", "O", "B-LOC", "O"]


@pytest.mark.parametrize("twin", ["Mary did n't visit London .", "Mary didn’t visit <i>London</i>."])
def test_spacing_curly_quotes_and_markup_do_not_change_the_analysis(annotator, twin):
    plain, other = (
        [(t.lemma, t.xpos, t.entity, s.tokens[t.head].lemma, t.deprel) for t in s.tokens if t.text[0] != "<"]
        for s in annotator.annotate([TEXTS[0], twin])
    )
    assert plain == other


@given(ANY_TEXT)
def test_any_text_gives_one_tree_over_its_own_characters(annotator, text):
    [sentence] = annotator.annotate([text])
    tokens = sentence.tokens
    assert sentence.text == text
    assert all(token.text == text[token.start : token.end] and token.lemma for token in tokens)
    assert [token.deprel for token in tokens if token.head == ROOT] == (["root"] if tokens else [])
    for word in range(len(tokens)):
        for _ in tokens:
            word = word if word == ROOT else tokens[word].head
        assert word == ROOT


def test_a_text_without_tokens_gives_a_sentence_without_tokens(annotator):
    assert [sentence.tokens for sentence in annotator.annotate(["", " \t"])] == [(), ()]


def test_running_text_is_split_at_full_stops_and_blank_lines(annotator):
    text = "A title\n \nand more\r\n\r\nDr. Lee came to the\nhouse. Was it late? We did not know."
    expected = ["A title", "and more", "Dr. Lee came to the\nhouse.", "Was it late?", "We did not know."]
    assert list(annotator.split(text)) == expected


@given(ANY_TEXT)
def test_splitting_loses_no_token(annotator, text):
    def characters(texts):
        return "".join(token.text for sentence in annotator.annotate(texts) for token in sentence.tokens)

    assert characters(annotator.split(text)) == characters([text])


def test_a_workers_copy_maps_the_weights_and_annotates_alike(annotator, tmp_path):
    pickled = pickle_sharing_weights(annotator, tmp_path)
    assert len(pickled) < 2**21
    assert list(pickle.loads(pickled).annotate(TEXTS)) == list(annotator.annotate(TEXTS))


def test_threads_may_share_an_annotator(annotator):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: list(annotator.annotate(TEXTS * 20)), range(8)))
    assert results == [list(annotator.annotate(TEXTS * 20))] * 8


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        (["version"], 99, "upgrade"),
        (["tokeniser"], 99, "upgrade"),
        (["parts"], {}, "damaged"),
        (["parts", "splitter", "weights", "bits"], 29, "damaged"),
        (["parts", "splitter", "weights", "codes"], b"\1", "damaged"),
        (["parts", "parser", "design", "relations"], [], "damaged"),
        (["parts", "tagger", "design", "templates"], ["w.colour"], "damaged"),
        (["lexicon", "the"], "250=250", "damaged"),
    ],
)
def test_content_that_does_not_fit_is_refused(content, path, value, problem):
    changed = inner = copy.copy(content)
    for key in path[:-1]:
        inner[key] = copy.copy(inner[key])
        inner = inner[key]
    inner[path[-1]] = value
    with pytest.raises(InputError, match=problem):
        BuiltinAnnotator(changed)


def test_a_model_without_an_annotator_is_refused(tmp_path):
    write_model(tmp_path / "other.amrb", {})
    with pytest.raises(InputError, match="no built-in annotator"):
        read_annotator(tmp_path / "other.amrb")


def test_the_shipped_model_is_within_its_budget():
    assert SHIPPED.stat().st_size <= 12_000_000


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("lines", [("1", "We ate. Then we"), ("2", "slept."), ("4", "Bye")]),
        ("text", [("1", "We ate."), ("2", "Then we slept."), ("3", "Bye")]),
    ],
)
def test_the_command_writes_conllu(tmp_path, layout, expected):
    result = CliRunner().invoke(
        main, ["annotate", "--from", layout], input="We ate. Then we\nslept.\n\nBye\n"
    )
    (tmp_path / "out.conllu").write_bytes(result.stdout_bytes)
    assert [(item.id, item.sentence.text) for item in read_conllu(tmp_path / "out.conllu")] == expected


def test_the_shipped_model_reaches_its_targets_on_dev(annotator, data):
    treebank = read_conllu(data / "ewt" / "en_ewt-ud-dev.conllu")
    scores = score_annotator(annotator, paragraphs_of_treebank(treebank))
    assert scores["UPOS"] >= 0.935
    assert scores["lemma"] >= 0.955
    assert scores["LAS"] >= 0.78
