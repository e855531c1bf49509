import itertools
import random

import pytest
import smatch as reference

from amrbatch.amr.corpus import read_corpus
from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.smatch import Score, score_corpus, score_pair
from amrbatch.errors import InputError


def by_reference(system, gold):
    reference.match_triple_dict.clear()
    return Score(*reference.get_amr_match(system.replace("\n", " "), gold.replace("\n", " ")))


def random_graph(rng, size, concepts="abc", roles=("ARG0", "ARG1"), extra_edges=2):
    nodes = [Node(rng.choice(concepts), f"v{node}") for node in range(size)]
    edges = [Edge(rng.randrange(node), rng.choice(roles), node) for node in range(1, size)]
    edges += [Edge(rng.randrange(size), rng.choice(roles), rng.randrange(size)) for _ in range(extra_edges)]
    return Graph(tuple(nodes), tuple(dict.fromkeys(edges)))


def reordered(graph, rng):
    return from_penman(to_penman(Graph(graph.nodes, tuple(rng.sample(graph.edges, len(graph.edges))))))


def by_brute_force(system, gold):
    """For graphs with no constants and no inverse roles. Numbers past gold's nodes stand for no partner."""
    labels = dict(enumerate(node.label for node in gold.nodes))
    edges = set(gold.edges)
    return max(
        (twin[0] == 0)
        + sum(node.label == labels.get(twin[index]) for index, node in enumerate(system.nodes))
        + sum((twin[source], role, twin[target]) in edges for source, role, target in system.edges)
        for twin in itertools.permutations(range(max(len(system.nodes), len(labels))), len(system.nodes))
    )


def test_precision_recall_and_f1_follow_from_the_counts():
    score = Score(matches=3, system=4, gold=6)
    assert (score.precision, score.recall, score.f1) == (0.75, 0.5, 0.6)


def test_no_pairs_score_zero():
    score = score_corpus([], [])
    assert (score.precision, score.recall, score.f1) == (0, 0, 0)


@pytest.mark.parametrize(
    ("system", "gold"),
    [
        ("(a / Owl :Quant TWO)", "(b / owl :quant two)"),
        ('(n / name :op1 "Ada" :op2 7)', '(n / name :op1 ada :op2 "7")'),
        ('(n / name :op1 "San Jose")', '(n / name :op1 "San Diego")'),
        ('(n / name :op1 "x_" :op2 "")', '(n / name :op1 "x" :op2 "_")'),
        ('(n / "Red Sea")', "(n / redsea)"),
        ("(o / owl)", "(h / hen)"),
        ("(o / owl :ARG0-of (h / hoot-01))", "(h / hoot-01 :ARG0 (o / owl))"),
        ("(o / owl :mod (b / big))", "(b / big :domain (o / owl))"),
        ("(o / owl :domain-of (b / big))", "(o / owl :mod (b / big))"),
        ("(b / big :mod-of (o / owl))", "(o / owl :mod (b / big))"),
        ("(w / wall :consist-of (b / brick))", "(b / brick :consist (w / wall))"),
        ("(w / wall :consist-of (b / brick))", "(b / brick :consist-of-of (w / wall))"),
        ("(p / page :mod 4 :quant-of 2 :domain 1)", "(p / page :mod 4 :domain 1)"),
        ("(s / see-01 :ARG0 o :ARG1 (o / owl))", "(s / see-01 :ARG0 (o / owl) :ARG1 o)"),
        ("(s / see-01 :ARG0 z9)", "(s / see-01 :ARG0 (z9 / owl))"),
        ("(s / see-01 :ARG0 s)", "(s / see-01 :ARG0 s :ARG1 (o / owl))"),
        ("(o / owl :instance hen)", "(h / hen)"),
        ('(c / city :wiki "Oslo")', "(c / city :wiki -)"),
    ],
)
def test_triples_are_counted_as_the_smatch_package_counts_them(system, gold):
    assert score_pair(from_penman(system), from_penman(gold), wiki=True) == by_reference(system, gold)


def test_wiki_is_left_out_unless_asked_for():
    linked, plain = from_penman('(c / city :wiki "Oslo")'), from_penman("(c / city)")
    assert score_pair(plain, linked) == score_pair(linked, plain) == (2, 2, 2)
    assert score_pair(plain, linked, wiki=True) == (2, 2, 3)


def test_a_triple_written_from_both_ends_counts_once():
    twice = from_penman("(h / hoot-01 :ARG0 (o / owl :ARG0-of h))")
    assert (
        score_pair(twice, twice)
        == score_pair(twice, from_penman("(h / hoot-01 :ARG0 (o / owl))"))
        == (4, 4, 4)
    )


def test_the_search_finds_the_best_pairing_of_small_graphs():
    rng = random.Random(1)
    pairs = [[random_graph(rng, rng.randint(1, 6)) for _ in range(2)] for _ in range(200)]
    assert [score_pair(*pair).matches for pair in pairs] == [by_brute_force(*pair) for pair in pairs]


def test_the_order_in_which_a_graph_is_written_does_not_matter():
    rng = random.Random(2)
    for size in range(2, 60):
        graph = random_graph(rng, size)
        assert score_pair(reordered(graph, rng), graph).f1 == 1


def test_a_score_depends_on_its_pair_alone():
    rng = random.Random(3)
    pairs = [(random_graph(rng, 25), random_graph(rng, 25)) for _ in range(10)]
    assert [score_pair(*pair) for pair in pairs] == [score_pair(*pair) for pair in pairs[::-1]][::-1]


def test_a_corpus_adds_up_counts_rather_than_averaging_scores():
    small, large = from_penman("(o / owl)"), from_penman("(h / hoot-01 :ARG0 (o / owl))")
    assert score_corpus(iter([small, small]), iter([small, large])) == (2 + 1, 2 + 2, 2 + 4)


def test_corpora_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match="shorter"):
        score_corpus([from_penman("(o / owl)")], [])


def test_graphs_of_a_thousand_nodes_are_matched():
    rng = random.Random(4)
    graph = random_graph(rng, 1000, concepts=[f"c{number}" for number in range(100)], extra_edges=0)
    changed = reordered(Graph((*graph.nodes[:-1], Node("other", "w")), graph.edges), rng)
    assert score_pair(changed, graph) == (1999, 2000, 2000)


def test_graphs_too_large_to_match_are_refused():
    rng = random.Random(5)
    with pytest.raises(InputError, match="too large"):
        score_pair(random_graph(rng, 6000), random_graph(rng, 6000))


def test_real_parses_get_the_same_triples_as_from_smatch_and_no_fewer_matches(data):
    ours, theirs = [], []
    files = [data / "parser-outputs" / name for name in ("system.amr", "gold.amr")]
    with files[0].open() as system_file, files[1].open() as gold_file:
        for system, gold in zip(*(read_corpus(file).entries for file in files), strict=True):
            ours.append(score_pair(system.graph, gold.graph, wiki=True))
            texts = [reference.amr.AMR.get_amr_line(file) for file in (system_file, gold_file)]
            theirs.append(by_reference(*texts))
    assert [score[1:] for score in ours] == [score[1:] for score in theirs]
    assert sum(score.matches for score in ours) >= sum(score.matches for score in theirs)
    # Even entries are BART's parses and odd ones T5's. These are the most that smatch has been seen to find.
    assert [sum(score.matches for score in ours[start::2]) for start in (0, 1)] == [2957, 2955]
