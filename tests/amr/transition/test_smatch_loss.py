"""`loss: smatch`, against the scorer."""

import random

import pytest

from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.demonstration import aligned, first_pass
from amrbatch.amr.transition.lexicon import learn_lexicon
from amrbatch.amr.transition.output import build_parse
from amrbatch.learn.episode import State
from tests.sentences import REENTRANT, TREES, task_for


@pytest.mark.parametrize("example", [*TREES, REENTRANT])
def test_the_loss_is_the_triples_that_smatch_leaves_unmatched_and_a_fifth_for_each_step(example):
    record = aligned(example)
    task, spellings = task_for([record]), learn_lexicon(first_pass(record)).spellings
    task.loss = "smatch"
    generator = random.Random(1)
    for straying in (0, 0.2, 0.5, 1):
        state, steps = State(task.episode(record)), 0
        while not state.is_final():
            state.apply(generator.choice(state.legal()) if generator.random() < straying else state.expert())
            steps += 1
        graph = build_parse(state.result(), example.words, spellings).graph
        right, built, gold = score_pair(graph, example.graph)
        assert state.loss() == pytest.approx((built - right) + (gold - right) + steps / 5)
