"""Learning from the starter corpus, and the graphs that come of it."""

import re
from collections import Counter

import numpy as np
import penman
import pytest

from amrbatch.amr.concepts.frames import read_frames
from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.hints import Hints
from amrbatch.amr.concepts.lexicon import learn_lexicon
from amrbatch.amr.concepts.lookup import Lookup
from amrbatch.amr.concepts.oracle import gold_segments, segments_of
from amrbatch.amr.concepts.pieces import NOTHING, piece_of
from amrbatch.amr.concepts.tagging import LookUp, TaggingTask, context_in, options_in, words_in
from amrbatch.amr.concepts.templates import FEATURE_SETS
from amrbatch.amr.joint.parsing import Decoding, JointDesign
from amrbatch.amr.joint.task import FixPath, JointTask, give_gold_concepts
from amrbatch.amr.smatch import total
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights, table_size
from amrbatch.sdp.features import Features
from amrbatch.sdp.templates import expand

SIZE = table_size(17)


@pytest.fixture(scope="module")
def design(starter):
    templates = expand(("jamr", "lexical", "syntax"), FEATURE_SETS)
    return JointDesign(starter.roles, Features(templates["concept"]), Features(templates["arc"]), 4)


@pytest.fixture(scope="module")
def examples(starter):
    lexicon = learn_lexicon((0, words_in(record), Gold.unpack(record)) for record in starter.records)
    look_up = LookUp(Lookup({"lexicon": lexicon, "frames": read_frames([], [])}), Hints({"clusters": {}}))
    return [look_up(0, record) for record in starter.records[::4]]


def new_learner():
    return Online("perceptron", 1, Weights(np.zeros(SIZE, np.float32)), None)


def at_random(seed):
    return Weights(np.random.default_rng(seed).normal(size=SIZE).astype(np.float32))


def trained(task, examples):
    learner = new_learner()
    for example in examples * 5:
        task.learn(example, learner)
    return learner.weights


@pytest.fixture(scope="module")
def weights(design, examples):
    return trained(JointTask(design, False), examples)


def graphs(design, examples, weights):
    for example in examples:
        parse = Decoding(design, context_in(example), options_in(example), weights).parse(words_in(example))
        yield penman.decode(parse.penman("1", example["sentence"]))


@pytest.mark.parametrize("is_early", [False, True], ids=["max-violation", "early"])
def test_every_update_on_real_sentences_is_a_true_violation(design, examples, is_early):
    task, learner, updates = JointTask(design, is_early), new_learner(), 0
    for example in examples:
        before = np.array(learner.weights.table)
        updates += task.learn(example, learner)
        assert np.sum(before * (learner.weights.table - before)) <= 0  # whole numbers, so this is exact
    assert updates > len(examples) / 2


def test_training_fits_its_sentences(design, examples, weights):
    task = JointTask(design, False)
    assert total(task.evaluate(example, weights) for example in examples).f1 > 0.85


def test_a_trained_parser_gives_reentrancies(design, examples, weights):
    assert sum(bool(graph.reentrancies()) for graph in graphs(design, examples, weights)) >= 5


@pytest.mark.parametrize("seed", range(3))
def test_whatever_the_weights_graphs_are_connected_and_have_no_core_role_twice(design, examples, seed):
    for graph in graphs(design, examples, at_random(seed)):
        reached = {graph.top}
        for _ in graph.instances():
            reached |= {end for edge in graph.edges() if reached & {edge[0], edge[2]} for end in edge[::2]}
        assert reached == graph.variables()
        core = Counter((source, role) for source, role, _ in graph.triples if re.fullmatch(r":ARG\d", role))
        assert set(core.values()) <= {1}


def test_the_search_gives_core_roles_only_to_frames(design, examples):
    weights, roles_of = at_random(0), {True: set(), False: set()}
    for example in examples:
        options = options_in(example)
        pieces = [piece_of(spec) for *_, spec in segments_of(options) if spec != NOTHING]
        concepts = [piece.labels[port] for piece in pieces for port in piece.ports]
        for source, _, label in Decoding(design, context_in(example), options, weights).search.result()[1]:
            if source:
                roles_of[bool(re.search(r"-\d\d$", concepts[source - 1]))].add(design.roles.names[label])
    assert {"ARG0", "ARG1"} <= roles_of[True]
    assert roles_of[False]
    assert not any(role.startswith("ARG") for role in roles_of[False])


def test_the_pipeline_keeps_the_taggers_fragments(design, examples, weights):
    fix = FixPath(TaggingTask(design.concept_features), at_random(1), is_training=False)
    changed = 0
    for example in examples:
        path, given = fix(0, example)["path"], (design, context_in(example), options_in(example), weights)
        assert Decoding(*given, path).search.result()[0] == path
        changed += Decoding(*given).search.result()[0] != path
    assert changed


def test_given_the_gold_concepts_it_has_no_others(design, examples, weights):
    for example in examples:
        given = give_gold_concepts(0, example)
        options = options_in(given)
        path, _ = Decoding(design, context_in(given), options, weights, given["path"]).search.result()
        chosen = [segments_of(options)[candidate] for candidate in path]
        expected = gold_segments(words_in(example), Gold.unpack(example))
        assert [segment for segment in chosen if segment[3] != NOTHING] == expected
