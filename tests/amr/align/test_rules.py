import pytest

from amrbatch.amr.align.dictionaries import read_dictionaries
from amrbatch.amr.align.fragments import UNALIGNED, word_of_each_node
from amrbatch.amr.align.rules import align_by_rules
from amrbatch.errors import InputError
from tests.sentences import TREES, example


def pairs(each, related=None):
    """`label=word` for each node that has a word of its own."""
    word_of = word_of_each_node(each.graph, each.words, align_by_rules(each.graph, each.words, related))
    return {
        f"{node.label}={each.sentence[each.words[word].start : each.words[word].end]}"
        for node, word in zip(each.graph.nodes, word_of, strict=True)
        if word != UNALIGNED
    }


def fragments(each):
    return {
        " ".join(word.text for word in each.words[start:end]): {
            each.graph.nodes[n].label for n in matched + attached
        }
        for start, end, matched, attached in align_by_rules(each.graph, each.words)
    }


def test_a_name_takes_its_entity_type_along_and_the_jaro_step_gives_each_part_its_word():
    assert fragments(TREES[2])["New York"] == {"city", "name", '"New"', '"York"'}
    assert pairs(TREES[2]) >= {'"New"=New', '"York"=York'}


def test_a_day_and_a_month_with_the_same_number_are_told_apart():
    _, _, graph, words = TREES[2]
    word_of = word_of_each_node(graph, words, align_by_rules(graph, words))
    month = next(edge.target for edge in graph.edges if edge.role == "month")
    assert words[word_of[month]].entity == "MONTH"


def test_an_er_person_and_a_negative_prefix():
    assert fragments(TREES[3]) == {"teacher": {"person", "teach-01"}, "unhappy": {"happy-01", "-"}}
    assert pairs(TREES[3]) == {"teach-01=teacher", "happy-01=unhappy"}


def test_function_words_that_evoke_concepts():
    assert pairs(TREES[1]) >= {"possible-01=can", "-=not", "and=and"}
    assert pairs(TREES[4]) >= {"contrast-01=But", "2000=two thousand", "buy-01=bought"}


def test_a_quantity_goes_with_its_unit():
    each = example("6|NUM|2|nummod km|NOUN|0|root", "(d / distance-quantity :quant 6 :unit (k / kilometer))")
    assert fragments(each) == {"6": {"6"}, "km": {"distance-quantity", "kilometer"}}


@pytest.mark.parametrize(
    ("word", "concept"),
    [
        ("decision", "decide-01"),
        ("easily", "easy-05"),
        ("runner", "run-02"),
        ("Italian", '"Italy"'),
        ("me", "i"),
    ],
)
def test_derived_and_fuzzy_matches(word, concept):
    below = f"(c / country :name (n / name :op1 {concept}))" if '"' in concept else f"(x / {concept})"
    each = example(f"of|ADP|0|root {word}|X|1|dep", f"(a / amr-empty :mod {below})")
    assert pairs(each) == {f"{concept}={word}"}


def test_a_repeated_concept_goes_to_the_word_nearest_its_neighbours():
    each = example(
        "red|ADJ|2|amod hats|NOUN|3|nsubj|hat beat|VERB|0|root old|ADJ|5|amod hats|NOUN|3|obj|hat",
        "(b / beat-03 :ARG1 (h / hat :mod (o / old)) :ARG0 (h2 / hat :mod (r / red)))",
    )
    assert word_of_each_node(each.graph, each.words, align_by_rules(each.graph, each.words)) == [
        2,
        4,
        3,
        1,
        0,
    ]


def test_a_leftover_content_word_takes_a_leftover_concept_in_the_same_place():
    each = example("big|ADJ|2|amod kids|NOUN|0|root|kid", "(c / child :mod (b / big))")
    assert pairs(each) == {"big=big", "child=kids"}


def test_word_lists_add_pairs_that_spelling_does_not_give(tmp_path):
    (tmp_path / "verbs.txt").write_text("# a list\nVERBALIZE theft TO steal-01\nDO-NOT-VERBALIZE a TO b-01\n")
    (tmp_path / "nouns.txt").write_text(
        '::DERIV-VERB "sing" ::DERIV-NOUN "song" ::DERIV-NOUN-ACTOR "singer"\n'
    )
    related = read_dictionaries(sorted(tmp_path.iterdir()))
    assert related == {"song": ["sing"], "singer": ["sing"], "theft": ["steal"]}
    each = example("theft|X|0|root", "(s / steal-01)")
    assert (pairs(each), pairs(each, related)) == (set(), {"steal-01=theft"})


def test_a_file_that_is_no_word_list_is_refused_and_a_saved_web_page_is_left_out(tmp_path, caplog):
    (tmp_path / "page.txt").write_text("<!DOCTYPE html>\n<html></html>\n")
    assert read_dictionaries([tmp_path / "page.txt"]) == {}
    assert "web page" in caplog.text
    (tmp_path / "notes.txt").write_text("some notes\n")
    with pytest.raises(InputError, match=r"notes\.txt"):
        read_dictionaries([tmp_path / "notes.txt"])
