import random

import pytest
from scipy.stats import binom

from amrbatch.amr.bootstrap import bootstrap_interval, middle, resampled_f1
from amrbatch.amr.smatch import Score


@pytest.mark.parametrize("confidence", [0.95, 0.5])
def test_sentences_that_are_right_or_wrong_give_the_binomial_interval(confidence):
    scores = [Score(1, 1, 1)] * 280 + [Score(0, 1, 1)] * 120
    expected = [count / 400 for count in binom.interval(confidence, 400, 0.7)]
    found = middle(resampled_f1([scores], resamples=4000), confidence)
    assert found == pytest.approx(expected, abs=0.004)


def test_triples_are_added_up_before_f1_is_taken():
    low, high = bootstrap_interval([Score(99, 99, 99), Score(0, 1, 1)] * 100)
    assert 0.98 < low < 0.99 < high


def test_only_the_seed_changes_the_interval():
    rng = random.Random(1)
    scores = [Score(rng.randrange(9), 9, rng.randint(9, 20)) for _ in range(50)]
    assert bootstrap_interval(scores) == bootstrap_interval(scores) != middle(resampled_f1([scores], seed=2))
