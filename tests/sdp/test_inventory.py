import pytest

from amrbatch.sdp.graphs import Dependency, SemanticGraph, without_tree
from amrbatch.sdp.inventory import Inventory, learn_inventory
from amrbatch.sdp.markers import general_label, specific_label
from amrbatch.sdp.model import Preparer
from amrbatch.sdp.structures import PART_GROUPS, Structure
from tests.sentences import sentence


def clause(verb, *labels):
    """A verb, which is the top, and a noun for each label."""
    rows = [(verb, verb, "VB"), *[("it", "it", "NN")] * len(labels)]
    arcs = [Dependency(0, 1, "root"), *(Dependency(1, token, label) for token, label in enumerate(labels, 2))]
    return SemanticGraph("1", without_tree(rows), arcs, [(1, f"{verb}.01")])


def named(content, numbers):
    return {content["labels"][number] for number in numbers}


def test_a_role_is_unique_if_no_predicate_has_it_twice():
    content = learn_inventory(
        [clause("go", "ARG0", "TMP", "TMP"), clause("eat", "ARG0", "ARG1")], PART_GROUPS
    )
    assert named(content, content["unique"]) == {"root", "ARG0", "ARG1"}


def test_two_predicates_of_a_sentence_may_each_have_a_unique_role_but_two_tops_are_not_unique():
    graph = clause("go", "ARG0", "ARG1")
    graph = graph._replace(arcs=[*graph.arcs, Dependency(2, 3, "ARG0"), Dependency(0, 2, "root")])
    content = learn_inventory([graph], PART_GROUPS)
    assert named(content, content["unique"]) == {"ARG0", "ARG1"}


@pytest.mark.parametrize(("others", "is_unique"), [(99, False), (999, True)])
def test_a_rare_repeat_is_taken_for_a_slip(others, is_unique):
    content = learn_inventory([clause("go", "A", "A"), *[clause("go", "A")] * others], PART_GROUPS)
    assert ("A" in named(content, content["unique"])) == is_unique


def test_a_tag_has_the_labels_that_it_was_seen_with():
    content = learn_inventory([clause("go", "A", "B")], PART_GROUPS)
    assert {tag: named(content, labels) for tag, labels in content["outgoing"].items()} == {"VB": {"A", "B"}}
    incoming = {tag: named(content, labels) for tag, labels in content["incoming"].items()}
    assert incoming == {"VB": {"root"}, "NN": {"A", "B"}}


def test_a_gold_graph_comes_back_from_its_structure():
    graph = clause("go", "A", "B")
    inventory = Inventory(learn_inventory([graph], PART_GROUPS))
    _, structure = inventory.problem(graph.pack())
    assert inventory.filled(SemanticGraph("1", graph.sentence), structure) == graph


def test_a_new_lemma_is_offered_the_sense_that_three_of_its_tag_have_had():
    inventory = Inventory(learn_inventory([clause(verb, "A") for verb in ("go", "eat", "run")], PART_GROUPS))
    assert inventory.filled(clause("blog"), Structure([], [(1, 0)])).senses == [(1, "blog.01")]
    assert learn_inventory([clause("go", "A")] * 3, PART_GROUPS)["senses"]["tag VB"] == []


def test_without_labels_tops_and_predicates_only_bare_arcs_are_learned():
    graph = clause("go", "A", "B")
    content = learn_inventory([graph], ["arcs"])
    _, structure = Inventory(content).problem(graph.pack())
    found = Inventory(content).filled(graph, structure)
    assert (found.arcs, found.senses) == ([(1, 2, "dep"), (1, 3, "dep")], [])


SAT = sentence(
    "sat|VERB|0|root in|ADP|3|case Rome|PROPN|1|obl ^,|PUNCT|5|punct Oslo|PROPN|3|conj or|CCONJ|7|cc "
    "Bern|PROPN|3|conj because|ADP|10|case of|ADP|8|fixed rain|NOUN|1|obl"
)


@pytest.mark.parametrize(
    ("label", "token", "general"),
    [
        ("obl:in", 2, "obl:*"),
        ("obl:in", 4, "obl:*"),  # the first conjunct's preposition
        ("conj:or", 4, "conj:*"),  # the last conjunct's conjunction
        ("obl:because_of", 9, "obl:*"),
        ("obl:agent", 2, "obl:agent"),
    ],
)
def test_a_word_in_a_label_becomes_a_slot_and_is_filled_again(label, token, general):
    assert general_label(label, SAT.tokens, token) == general
    assert specific_label(general, SAT.tokens, token) == label


def test_a_slot_with_no_word_for_it_is_dropped():
    assert specific_label("obl:*", SAT.tokens, 0) == "obl"


def test_a_trusted_tree_with_no_lemmas_or_fine_tags_gets_its_forms_and_universal_tags():
    bare = SAT._replace(tokens=tuple(token._replace(lemma="_", xpos="_") for token in SAT.tokens))
    assert Preparer(None, trusts_file=True).prepared(bare) == SAT
