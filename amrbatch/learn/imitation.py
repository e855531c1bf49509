"""Generic imitation learning: Algorithm 2 and Table 2 of Goodman, Vlachos and Naradowsky (2016).

`imitate` is the outer loop. The work inside an iteration is in `search.Collector` and `learner.Learner`;
where it is done and kept is the business of a `Trainer`.
"""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from amrbatch.learn.episode import Episode
from amrbatch.learn.settings import Imitation
from amrbatch.learn.weights import Weights


class Algorithm(NamedTuple):
    roll_in: Literal["expert", "mixture"]
    roll_out: Literal["none", "mixture"]  # "none": the expert gives the costs
    train_on: Literal["first", "all"]


ALGORITHMS = {
    "exact": Algorithm(roll_in="expert", roll_out="none", train_on="first"),
    "dagger": Algorithm(roll_in="mixture", roll_out="none", train_on="all"),
    "vdagger": Algorithm(roll_in="mixture", roll_out="mixture", train_on="all"),
}


class Plan(NamedTuple):
    """How the instances of one iteration are collected."""

    expert_share: float  # the chance that the expert takes a step of the mixture
    rolls_out: bool = False
    horizon: int | None = None  # focused costing: the classifier's steps before the expert takes over
    tau: float = 0.0
    roll_out_limit: int = 0
    keeps_unexplored: bool = True


def plan_iteration(settings: Imitation, iteration: int) -> Plan:
    """Lines 3 and 4: the roll-in and roll-out policies of an iteration, counted from 1."""
    algorithm = ALGORITHMS[settings.algorithm]
    expert_share = 1.0 if algorithm.roll_in == "expert" else (1 - settings.decay) ** (iteration - 1)
    if algorithm.roll_out == "none":
        return Plan(expert_share)
    focus = settings.focused_costing
    # The second iteration is the first that has a classifier.
    horizon = None if focus is None else focus.steps + focus.increase * max(iteration - 2, 0)
    keeps_unexplored = settings.unexplored == "worst"
    return Plan(expert_share, True, horizon, settings.tau, settings.roll_out_limit, keeps_unexplored)


def training_window(settings: Imitation, iteration: int) -> range:
    """The iterations whose instances train the classifier of this one."""
    if ALGORITHMS[settings.algorithm].train_on == "first":
        return range(1, 2)
    first = 1 if settings.window is None else max(1, iteration - settings.window)
    return range(first, iteration + 1)


class Task(Protocol):
    """Turns examples, which are plain data that msgpack can store, into episodes. Workers get a copy."""

    def episode(self, example: Any) -> Episode:
        """The example with its gold answer, for training."""
        ...

    def evaluate(self, example: Any, weights: Weights) -> tuple[int, int, int]:
        """Predict without the gold answer, and count the items: (right, predicted, gold)."""
        ...


Instances = TypeVar("Instances")
Classifier = TypeVar("Classifier")


class Trainer(Protocol[Instances, Classifier]):
    def collect(self, iteration: int, plan: Plan, classifier: Classifier | None) -> Instances:
        """Lines 5 to 14: make E_n."""
        ...

    def train(self, iteration: int, instances: Sequence[Instances], last: Classifier | None) -> Classifier:
        """Line 15: make C_n."""
        ...


def imitate(settings: Imitation, trainer: Trainer[Instances, Classifier]) -> list[Classifier]:
    """Algorithm 2. Returns the classifier of each iteration."""
    instances: dict[int, Instances] = {}
    classifiers: list[Classifier] = []
    for n in range(1, settings.iterations + 1):
        last = classifiers[-1] if classifiers else None
        window = training_window(settings, n)
        if n in window:
            instances[n] = trainer.collect(n, plan_iteration(settings, n), last)
        classifiers.append(trainer.train(n, [instances[k] for k in window], last))
    return classifiers
