import pytest

from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from amrbatch.learn.search import follow_expert
from amrbatch.learn.templates import Templates
from amrbatch.text.learned.labelling import ATOMS, Labelling
from amrbatch.text.learned.lemmas import Lemmatiser, learn_lemmas
from amrbatch.text.learned.words import Words

TEMPLATES = Templates(["l1.word+w.suffix2+r1.prefix1"], ATOMS)


def test_the_expert_gives_the_gold_labels():
    assert follow_expert(Labelling(Words(["a", "b"]), TEMPLATES, [b"\0\1", b"\0\2"], b"\1\0")) == b"\1\0"


def test_features_see_the_neighbours_in_lower_case_with_plain_quotes():
    state = State(Labelling(Words(["DO", "n’t", "Go"]), TEMPLATES, [b"\0\1"] * 3))
    state.apply(0)
    assert state.features()[0][2] == (hash_text("do"), hash_text("'t"), hash_text("g"))


@pytest.mark.parametrize(("options", "gold"), [([], None), ([b""], None), ([b"\0"], b"\1"), ([b"\0"], b"")])
def test_labels_that_do_not_fit_the_words_are_refused(options, gold):
    with pytest.raises(ValueError, match="each word needs"):
        Labelling(Words(["a"]), TEMPLATES, options, gold)


def test_a_new_form_gets_the_rule_that_gives_a_known_lemma():
    past = {"walked": "walk", "talked": "talk", "asked": "ask", "liked": "like", "used": "use"}
    seen = [(word, "VERB", "VBD", lemma) for word, lemma in past.items()] + [("bake", "VERB", "VB", "bake")]
    lemmatiser = Lemmatiser(learn_lemmas(seen))
    found = [lemmatiser.lemma(word, "VERB", "VBD") for word in ("baked", "Barked", "wept")]
    assert found == ["bake", "bark", "weep"]
