"""Generic imitation learning: Algorithm 2 and Table 2 of Goodman, Vlachos and Naradowsky (2016).

`imitate` is the outer loop. The work inside an iteration is in `search.Collector` and `learner.Learner`;
where it is done and kept is the business of a `Trainer`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from amrbatch.learn.episode import Episode

if TYPE_CHECKING:  # pydantic is slow to import, and workers do not need it
    from amrbatch.learn.settings import Explore, Imitation, PolicyKind, RollIn, RollOut, TrainOn


class Algorithm(NamedTuple):
    policy: PolicyKind  # the last classifier, or a stochastic mixture of them all
    roll_in: RollIn  # a mixture is of the expert and the learned policy, step by step
    roll_out: RollOut  # with "none", the expert gives the costs
    explore: Explore  # every one-step deviation (or those within tau), or one at random in each sentence
    train_on: TrainOn  # E_1, E_n, or E_1 to E_n


ALGORITHMS = {
    "exact": Algorithm("last", "expert", "none", "all", "first"),
    "searn": Algorithm("searn-mixture", "mixture", "mixture", "all", "last"),
    "lols": Algorithm("last", "learned", "trajectory-mixture", "all", "all"),
    "scb-lols": Algorithm("last", "learned", "trajectory-mixture", "random", "all"),
    "smile": Algorithm("smile-mixture", "mixture", "none", "all", "all"),
    "dagger": Algorithm("last", "mixture", "none", "all", "all"),
    "vdagger": Algorithm("last", "mixture", "mixture", "all", "all"),
    "aggrevate": Algorithm("last", "learned", "expert", "random", "all"),
}


def algorithm_of(settings: Imitation) -> Algorithm:
    """The row of Table 2, with the cells that the job replaces."""
    cells = {name: getattr(settings, name) for name in Algorithm._fields}
    return ALGORITHMS[settings.algorithm]._replace(**{name: cell for name, cell in cells.items() if cell})


class Plan(NamedTuple):
    """How the instances of one iteration are collected. Until there is a classifier, the expert acts."""

    roll_in_share: float  # the chance that the expert takes a step
    roll_out_share: float | None = None  # the same, or None for no roll-outs
    by_trajectory: bool = False  # one draw decides who takes all the steps of a roll-out
    horizon: int | None = None  # focused costing: the classifier's steps before the expert takes over
    explores_one: bool = False
    tau: float = math.inf
    roll_out_limit: int | None = None
    samples: int = 1
    keeps_unexplored: bool = True
    largest: int | None = None  # of the examples that are used


def plan_iteration(settings: Imitation, iteration: int) -> Plan:
    """Lines 3 and 4: the roll-in and roll-out policies of an iteration, counted from 1."""
    algorithm = algorithm_of(settings)
    beta = (1 - settings.decay) ** (iteration - 1)
    shares = {"expert": 1.0, "learned": 0.0, "mixture": beta, "trajectory-mixture": beta, "none": None}
    plan = Plan(
        roll_in_share=shares[algorithm.roll_in] or 0.0,
        roll_out_share=shares[algorithm.roll_out],
        by_trajectory=algorithm.roll_out == "trajectory-mixture",
        explores_one=algorithm.explore == "random",
        samples=settings.samples,
        keeps_unexplored=settings.unexplored == "worst" and algorithm.explore == "all",
    )
    if settings.tau != "infinity":
        plan = plan._replace(tau=float(settings.tau), roll_out_limit=settings.roll_out_limit)
    if algorithm.roll_out == "mixture" and (focus := settings.focused_costing):
        # The second iteration is the first that has a classifier.
        plan = plan._replace(horizon=focus.steps + focus.increase * max(iteration - 2, 0))
    if curriculum := settings.curriculum:
        size = curriculum.start + curriculum.increase * (iteration - 1)
        plan = plan._replace(largest=min(size, curriculum.most or size))
    return plan


def training_window(settings: Imitation, iteration: int) -> range:
    """The iterations whose instances train the classifier of this one."""
    train_on = algorithm_of(settings).train_on
    if train_on == "first":
        return range(1, 2)
    window = 0 if train_on == "last" else settings.window
    return range(1 if window is None else max(1, iteration - window), iteration + 1)


def policy_shares(settings: Imitation, iteration: int) -> dict[int, float]:
    """The chance that each iteration's classifier takes a step of the learned policy.

    SEARN mixes each new classifier into the whole policy so far (Daumé III et al. 2009), and SMILe gives it
    a part of what the expert had left (Ross and Bagnell 2010). So the one favours the last, and the other
    the first.

    >>> from amrbatch.learn.settings import Imitation
    >>> policy_shares(Imitation(algorithm="searn", decay=0.75), 2)
    {1: 0.2, 2: 0.8}
    """
    kind = algorithm_of(settings).policy
    if kind == "last":
        return {iteration: 1.0}
    ages = {n: iteration - n if kind == "searn-mixture" else n - 1 for n in range(1, iteration + 1)}
    weights = {n: (1 - settings.decay) ** age for n, age in ages.items()}
    return {n: weight / math.fsum(weights.values()) for n, weight in weights.items() if weight > 0}


class Task(Protocol):
    """Turns examples, which are plain data that msgpack can store, into episodes. Workers get a copy."""

    def episode(self, example: Any) -> Episode:
        """The example with its gold answer, for training."""
        ...

    def evaluate(self, example: Any, weights: Any) -> tuple[float, float, float]:
        """Predict by `mixture.Classifiers`, without the gold answer; count (right, predicted, gold)."""
        ...

    def size(self, example: Any) -> int:
        """What a curriculum goes by, such as the number of words."""
        ...


class Scored(Protocol):
    @property
    def score(self) -> float:
        """On dev."""
        ...


Instances = TypeVar("Instances")
Policy = TypeVar("Policy", bound=Scored)


class Trainer(Protocol[Instances, Policy]):
    def collect(self, iteration: int, plan: Plan, policy: Policy | None) -> Instances:
        """Lines 5 to 14: make E_n."""
        ...

    def train(self, iteration: int, instances: Sequence[Instances]) -> Policy:
        """Line 15: make C_n, and the learned policy of C_1 to C_n."""
        ...


def imitate(settings: Imitation, trainer: Trainer[Instances, Policy], policy: Policy | None = None) -> Policy:
    """Algorithm 2, from an existing `policy` if there is one. Returns the policy that is best on dev."""
    instances: dict[int, Instances] = {}
    learned: dict[int, Policy] = {}
    best = 1
    for n in range(1, settings.iterations + 1):
        window = training_window(settings, n)
        if n in window:
            instances[n] = trainer.collect(n, plan_iteration(settings, n), policy)
        learned[n] = policy = trainer.train(n, [instances[k] for k in window])
        if policy.score > learned[best].score:
            best = n
        if n - best == settings.patience:
            break
    return learned[best]
