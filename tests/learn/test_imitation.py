from types import SimpleNamespace

import pytest

from amrbatch.learn.hashing import derive_seed, hash_text, permutation
from amrbatch.learn.imitation import imitate, plan_iteration, policy_shares
from amrbatch.learn.settings import Imitation
from tests.learn.splitmix import scramble


class Notebook:
    def __init__(self, scores=()):
        self.calls = []
        self.scores = dict(enumerate(scores, 1))

    def collect(self, iteration, plan, classifier):
        self.calls.append(f"E{iteration} by {classifier and classifier.name}")
        return f"E{iteration}"

    def train(self, iteration, instances):
        self.calls.append(f"C{iteration} on {'+'.join(instances)}")
        return SimpleNamespace(name=f"C{iteration}", score=self.scores.get(iteration, 0))


def calls(**settings):
    notebook = Notebook()
    imitate(Imitation(**settings), notebook)
    return notebook.calls


def test_dagger_collects_with_the_last_classifier_and_trains_on_its_window():
    assert calls(algorithm="dagger", iterations=3, window=1) == [
        *("E1 by None", "C1 on E1"),
        *("E2 by C1", "C2 on E1+E2"),
        *("E3 by C2", "C3 on E2+E3"),
    ]


def test_with_no_window_every_iteration_is_trained_on():
    assert calls(iterations=4, window=None)[-1] == "C4 on E1+E2+E3+E4"


def test_exact_imitation_collects_once():
    assert calls(algorithm="exact", iterations=2) == ["E1 by None", "C1 on E1", "C2 on E1"]


def test_searn_trains_on_the_newest_instances_only_and_a_job_can_mix_its_own_row():
    assert calls(algorithm="searn", iterations=2)[-1] == "C2 on E2"
    assert calls(algorithm="searn", iterations=2, train_on="all")[-1] == "C2 on E1+E2"


def test_early_stopping_waits_out_its_patience_and_returns_the_best():
    notebook = Notebook([0.1, 0.3, 0.2, 0.3, 0.9])
    assert imitate(Imitation(patience=2), notebook).name == "C2"
    assert notebook.calls[-1].startswith("C4")


@pytest.mark.parametrize("algorithm", ["searn", "smile"])
def test_a_mixtures_shares_are_those_of_its_papers_recurrence(algorithm):
    expert, shares = 1.0, []
    for _ in range(4):
        if algorithm == "searn":  # the new classifier takes its share from the whole policy
            expert, shares = 0.7 * expert, [*(0.7 * share for share in shares), 0.3]
        else:  # or from the expert alone
            expert, shares = 0.7 * expert, [*shares, 0.3 * expert]
    found = policy_shares(Imitation(algorithm=algorithm, decay=0.3), 4)
    assert list(found.values()) == pytest.approx([share / (1 - expert) for share in shares])


def test_a_curriculum_grows_to_its_most():
    settings = Imitation(curriculum={"start": 5, "increase": 10, "most": 20})
    assert [plan_iteration(settings, n).largest for n in (1, 2, 3)] == [5, 15, 20]


@pytest.mark.parametrize("tau", ["infinity", "inf", float("inf")])
def test_an_infinite_tau_explores_every_action(tau):
    plan = plan_iteration(Imitation(tau=tau, roll_out_limit=3), 2)
    assert (plan.tau, plan.roll_out_limit) == (float("inf"), None)


def test_the_experts_share_decays():
    shares = [plan_iteration(Imitation(decay=0.3), n).roll_in_share for n in (1, 2, 3)]
    assert shares == pytest.approx([1, 0.7, 0.49])


def test_the_focused_horizon_grows_from_the_first_iteration_that_has_a_classifier():
    settings = Imitation(focused_costing={"steps": 5, "increase": 3})
    assert [plan_iteration(settings, n).horizon for n in (2, 3, 4)] == [5, 8, 11]
    assert plan_iteration(Imitation(focused_costing=None), 3).horizon is None


@pytest.mark.parametrize("text", ["", "want-01", "São 😀"])
def test_the_hash_that_models_depend_on_is_scrambled_fnv_1a_of_code_points(text):
    value = 0xCBF29CE484222325
    for character in text:
        value = ((value ^ ord(character)) * 0x100000001B3) % 2**64
    assert hash_text(text) == scramble(value) >> 32


def test_seeds_differ_by_every_key_and_its_place():
    keys = [(a, b, c) for a in range(5) for b in range(5) for c in range(-1, 4)]
    assert len({derive_seed(*key) for key in keys}) == len(keys)


def test_a_permutation_has_each_number_once_and_follows_its_seed():
    assert sorted(permutation(50, 1)) == list(range(50))
    assert list(permutation(50, 1)) == list(permutation(50, 1)) != list(permutation(50, 2))
