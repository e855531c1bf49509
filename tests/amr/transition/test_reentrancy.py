"""Each case has a sentence, the tree that the transitions would build, and the gold graph."""

from collections import Counter

import numpy as np
import pytest

from amrbatch.amr.graph import invert, is_inverse
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.reentrancy.draft import Draft
from amrbatch.amr.transition.reentrancy.linker import Linker, pack_linker, unpack_linker
from amrbatch.amr.transition.reentrancy.questions import BITS
from amrbatch.amr.transition.reentrancy.training import learn, mark
from amrbatch.job.keys.jobfile import read_job
from amrbatch.learn.packing import pack_weights
from amrbatch.learn.weights import Weights, table_size
from amrbatch.store.models import read_model
from tests.runs import JOBS, run, stages
from tests.sentences import sentence

# In a tree, each variable ends in the number of its word. The words in braces are filled in.
CASES = {
    "subject control": (
        "{noun}|NOUN|2|nsubj wants|VERB|0|root to|PART|4|mark {verb}|VERB|2|xcomp",
        "(w2 / want-01 :ARG0 (n1 / {noun}) :ARG1 (v4 / {verb}-01))",
        "(w / want-01 :ARG0 (n / {noun}) :ARG1 (v / {verb}-01 :ARG0 n))",
    ),
    "object control": (
        "I|PRON|2|nsubj told|VERB|0|root {noun}|NOUN|2|obj to|PART|5|mark {verb}|VERB|2|xcomp",
        "(t2 / tell-01 :ARG0 (i1 / i) :ARG2 (n3 / {noun}) :ARG1 (v5 / {verb}-01))",
        "(t / tell-01 :ARG0 (i / i) :ARG2 (n / {noun}) :ARG1 (v / {verb}-01 :ARG0 n))",
    ),
    "coordination": (
        "{noun}|NOUN|2|nsubj ate|VERB|0|root and|CCONJ|4|cc {verb}|VERB|2|conj",
        "(a3 / and :op1 (e2 / eat-01 :ARG0 (n1 / {noun})) :op2 (v4 / {verb}-01))",
        "(a / and :op1 (e / eat-01 :ARG0 (n / {noun})) :op2 (v / {verb}-01 :ARG0 n))",
    ),
    "a repeated pronoun": (
        "I|PRON|2|nsubj think|VERB|0|root I|PRON|4|nsubj {verb}|VERB|2|ccomp",
        "(t2 / think-01 :ARG0 (i1 / i) :ARG1 (v4 / {verb}-01 :ARG0 (i3 / i)))",
        "(t / think-01 :ARG0 (i / i) :ARG1 (v / {verb}-01 :ARG0 i))",
    ),
    "a repeated pronoun that was dropped": (
        "I|PRON|2|nsubj {verb}|VERB|0|root my|PRON|4|nmod:poss {noun}|NOUN|2|obj",
        "(v2 / {verb}-01 :ARG0 (i1 / i) :ARG1 (n4 / {noun}))",
        "(v / {verb}-01 :ARG0 (i / i) :ARG1 (n / {noun} :poss i))",
    ),
    "a reflexive": (
        "{noun}|NOUN|2|nsubj washed|VERB|0|root himself|PRON|2|obj",
        "(w2 / wash-01 :ARG0 (n1 / {noun}))",
        "(w / wash-01 :ARG0 (n / {noun}) :ARG1 n)",
    ),
    "coreference": (
        "{noun}|NOUN|2|nsubj lost|VERB|0|root his|PRON|4|nmod:poss hat|NOUN|2|obj",
        "(l2 / lose-02 :ARG0 (n1 / {noun}) :ARG1 (h4 / hat :poss (h3 / he)))",
        "(l / lose-02 :ARG0 (n / {noun}) :ARG1 (h / hat :poss n))",
    ),
    "a repeated name": (
        "{name}|PROPN|2|nsubj said|VERB|0|root {name}|PROPN|4|nsubj {verb}|VERB|2|ccomp",
        """(s2 / say-01 :ARG0 (p1 / person :name (n1 / name :op1 "{name}"))
               :ARG1 (v4 / {verb}-01 :ARG0 (p3 / person :name (n3 / name :op1 "{name}"))))""",
        '(s / say-01 :ARG0 (p / person :name (n / name :op1 "{name}")) :ARG1 (v / {verb}-01 :ARG0 p))',
    ),
    "nothing shared": (
        "{noun}|NOUN|2|nsubj heard|VERB|0|root it|PRON|4|expl rained|VERB|2|ccomp",
        "(h2 / hear-01 :ARG0 (n1 / {noun}) :ARG1 (r4 / rain-01))",
        "(h / hear-01 :ARG0 (n / {noun}) :ARG1 (r / rain-01))",
    ),
}


def case(kind, noun="pilot", verb="sing", name="Ada"):
    line, tree, gold = (text.format(noun=noun, verb=verb, name=name) for text in CASES[kind])
    graph = from_penman(tree)
    word_of = [int(variable[1:]) - 1 if variable else 0 for _, variable in graph.nodes]
    return Parse(graph, preprocess(sentence(line)), word_of), from_penman(gold)


def constant_weights(value, bits=BITS):
    return Weights(np.full(table_size(bits), value, np.float32))


@pytest.fixture(scope="module")
def linker():
    fillings = [("boy", "run", "Bo"), ("king", "read", "Cy"), ("fox", "wait", "Di")]
    return Linker(learn([mark(*case(kind, *words)) for words in fillings for kind in CASES] * 4))


@pytest.mark.parametrize("kind", CASES)
def test_what_was_learned_from_other_words_gives_the_gold_graph(linker, kind):
    tree, gold = case(kind)
    assert (score_pair(tree.graph, gold).f1 == 1) == (kind == "nothing shared")
    parse = linker.complete(tree)
    assert score_pair(from_penman(to_penman(parse.graph)), gold).f1 == 1
    for (_, variable), word in zip(parse.graph.nodes, parse.word_of, strict=True):
        assert variable is None or int(variable[1:]) == word + 1


@pytest.mark.parametrize("kind", CASES)
def test_a_classifier_that_has_learned_nothing_leaves_the_tree(kind):
    tree, _ = case(kind)
    assert Linker(constant_weights(0)).complete(tree) == tree


@pytest.mark.parametrize("kind", CASES)
def test_a_classifier_that_takes_everything_still_gives_a_sound_graph(kind):
    graph = Linker(constant_weights(1e30)).complete(case(kind)[0]).graph
    written = from_penman(to_penman(graph))
    assert (len(written.nodes), len(written.edges)) == (len(graph.nodes), len(graph.edges))
    roles = Counter((to, invert(role)) if is_inverse(role) else (at, role) for at, role, to in graph.edges)
    assert all(count == 1 for (_, role), count in roles.items() if role.startswith("ARG"))


def test_a_role_that_is_filled_from_the_other_end_is_not_filled_again():
    draft = Draft(from_penman("(s / see-01 :ARG0 (g / girl) :ARG1 (b / boy :ARG0-of (w / wave-01)))"))
    assert not draft.link(3, "ARG0", 1)
    assert draft.link(3, "ARG2", 1)


def test_no_edit_closes_a_cycle():
    draft = Draft(from_penman("(b / boy :mod (t / tall :degree (v / very :poss (h / he))))"))
    assert not draft.link(2, "ARG0", 0)
    assert not draft.merge(3, 0)
    assert not draft.link(1, "ARG0", 1)


def test_a_merge_leaves_no_repeated_edge():
    draft = Draft(from_penman("(g / go-02 :ARG0 (i / i) :ARG0 (i2 / i))"))
    assert draft.merge(2, 1)
    assert draft.finish() == (from_penman("(g / go-02 :ARG0 (i / i))"), [0, 1])


def test_training_goes_on_from_a_classifier(linker):
    assert np.array_equal(learn([], linker).table, linker.weights.table)


def test_a_classifier_of_another_shape_is_refused():
    packed = pack_linker(pack_weights(constant_weights(1, bits=8)))
    with pytest.raises(ValueError, match="20 bits"):
        unpack_linker({"reentrancy": packed})
    with pytest.raises(ValueError, match="does not know"):
        unpack_linker({"reentrancy": packed | {"version": 2}})


def test_the_key_adds_a_classifier_and_changes_nothing_else(finished, tmp_path):
    run(finished.job, tmp_path, "--set=reentrancy=false")
    trees, graphs = (read_model(folder)["decoder"] for folder in (tmp_path, finished.folder))
    assert unpack_linker(graphs).weights.table.any()
    assert trees == {key: value for key, value in graphs.items() if key != "reentrancy"}
    assert stages(finished.folder).keys() - stages(tmp_path).keys() == {"reentrancy.train", "reentrancy"}


@pytest.mark.parametrize("name", ["base", "proxy"])
def test_the_papers_jobs_make_trees(name, monkeypatch, tmp_path):
    monkeypatch.setenv("LDC2014T12", str(tmp_path))
    assert not read_job(JOBS / "paper" / f"{name}.yaml").reentrancy
