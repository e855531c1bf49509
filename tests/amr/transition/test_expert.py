from collections import Counter

import penman
import pytest

from amrbatch.amr.notation import to_penman
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.output import build_parse
from amrbatch.learn.episode import State
from amrbatch.learn.search import follow_expert
from tests.sentences import RECORDS, REENTRANT, TREES, task_for

TASK = task_for(RECORDS)


def trajectory(index):
    return [f"{rule} {move}" for rule, move in TASK.episode(RECORDS[index]).demonstrate()]


@pytest.mark.parametrize("index", range(len(TREES)))
def test_the_expert_rebuilds_a_graph_that_is_a_tree(index):
    right, built, gold = TASK.evaluate_expert(RECORDS[index])
    assert right == built == gold


def test_of_a_reentrant_nodes_edges_the_one_nearest_to_the_syntax_is_kept():
    graph = build_parse(follow_expert(TASK.episode(RECORDS[-1])), REENTRANT.words, {}).graph
    assert " ".join(to_penman(graph).split()) == "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02))"


def test_the_rules_for_coordination_modals_and_negation():
    assert trajectory(1) == [
        "4 NextNode(LEMMA)",  # and
        "1 Swap",  # it belongs above "cats", which is above "dogs"
        "4 NextNode(LEMMA)",
        "7 NextEdge(op)",
        "4 NextNode(LEMMA)",
        "8 Swap",  # and now above "cats"
        "4 NextNode(LEMMA)",
        "7 NextEdge(op)",
        "4 NextNode(LEMMA)",
        "4 NextNode(possible-01)",
        "4 NextNode(-)",
        "7 NextEdge(ARG0)",
        "8 Swap",
        "9 Reattach(possible-01)",
        "4 NextNode(VERB)",
        "7 NextEdge(polarity)",
        "7 NextEdge(ARG1)",
        "4 NextNode(possible-01)",
    ]


def test_the_rules_for_words_and_nodes_that_have_no_partner():
    steps = trajectory(3)
    assert steps[:3] == ["5 DeleteNode", "5 DeleteNode", "3 InsertBelow(-)"]
    assert "2 Insert(person)" in steps
    assert "6 ReplaceHead" in steps


def test_output_has_constants_quoted_names_in_order_and_inverse_roles():
    def triples(index):
        graph = build_parse(follow_expert(TASK.episode(RECORDS[index])), TREES[index].words, {}).graph
        return penman.decode(to_penman(graph)), to_penman(graph)

    visit, _ = triples(2)
    assert {(role, value) for _, role, value in visit.attributes()} == {
        *((":mode", "imperative"), (":op1", '"New"'), (":op2", '"York"')),
        *((":day", "3"), (":month", "3"), (":year", "2019")),
    }
    assert ":ARG0-of (t / teach-01)" in triples(3)[1]


def after_one_mistake(index, sigma, mistake):
    """The expert's graph when it is overruled once, at the node `sigma`."""
    episode = TASK.episode(RECORDS[index])
    state, made = State(episode), False
    while not state.is_final():
        moves = {action: episode.explain(state, action) for action in state.legal()}
        wrong = [
            action for action, move in moves.items() if (move.sigma.label, str(move)) == (sigma, mistake)
        ]
        state.apply(wrong[0] if wrong and not made else state.expert())
        made |= bool(wrong)
    assert made
    return build_parse(state.result(), TREES[index].words, {}).graph


@pytest.mark.parametrize(
    ("index", "sigma", "mistake"),
    [
        (0, "defense", "Reattach(center)"),
        (0, "the", "NextNode(LEMMA)"),
        (1, "cat", "Reattach(can)"),
    ],
)
def test_off_its_path_the_expert_keeps_every_concept_that_it_still_can(index, sigma, mistake):
    built = Counter(node.label for node in after_one_mistake(index, sigma, mistake).nodes)
    assert built >= Counter(node.label for node in TREES[index].graph.nodes)


def test_off_its_path_the_expert_makes_the_rest_of_the_graph_right():
    graph = after_one_mistake(0, "will", "NextNode(LEMMA)")
    right, built, gold = score_pair(graph, TREES[0].graph)
    assert (right, built) == (gold, gold + 2)  # the node that was kept, and its edge


def naive_entries(graph):
    """Section 4.4, from penman's own triples."""
    graph = penman.decode(to_penman(graph))
    labels = {variable: concept for variable, _, concept in graph.instances()}
    entries = Counter([("TOP", labels[graph.top]), *labels.values()])
    for source, role, target in graph.edges() + graph.attributes():
        head, tail = labels[source], labels.get(target, target.strip('"').lower())
        entries.update([] if target in labels else [tail])
        if role == ":mod":
            head, role, tail = tail, ":domain", head
        role = role.rstrip("0123456789") if role.startswith(":op") else role
        entries.update([(head, role), (role, tail), (head, role, tail)])
    return entries


@pytest.mark.parametrize("kind", ["DeleteNode", "Swap", "ReplaceHead", "NextEdge", "NextNode"])
@pytest.mark.parametrize("index", [0, 5])
def test_the_loss_is_naive_smatch_and_a_fifth_for_each_action(index, kind):
    episode = TASK.episode(RECORDS[index])
    state, steps, made = State(episode), 0, False
    while not state.is_final():
        expert = state.expert()
        wrong = [a for a in state.legal() if a != expert and episode.explain(state, a).kind == kind]
        state.apply(wrong[0] if wrong and not made else expert)
        made, steps = made or bool(wrong), steps + 1
    example = [*TREES, REENTRANT][index]
    built, gold = (
        naive_entries(build_parse(state.result(), example.words, {}).graph),
        naive_entries(example.graph),
    )
    assert made
    assert state.loss() == pytest.approx((built - gold).total() + (gold - built).total() + steps / 5)
