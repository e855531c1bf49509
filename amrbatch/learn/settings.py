"""The settings of imitation learning and of online learning. A job file sets them by these names."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

AlgorithmName = Literal["exact", "searn", "lols", "scb-lols", "smile", "dagger", "vdagger", "aggrevate"]
PolicyKind = Literal["last", "searn-mixture", "smile-mixture"]
RollIn = Literal["expert", "learned", "mixture"]
RollOut = Literal["none", "expert", "learned", "mixture", "trajectory-mixture"]
Explore = Literal["all", "random"]
TrainOn = Literal["first", "last", "all"]

Count = Annotated[int, Field(ge=1)]
Iterations = Annotated[int, Field(ge=1, le=10**4)]
HashBits = Annotated[int, Field(ge=8, le=30)]
StepSize = Annotated[float, Field(gt=0, le=1e6)]  # of online learning

INFINITY = "infinity"  # a word, because JSON has no such number
MOST_MISTAKES = 255  # that a counter holds


class Settings(BaseModel):
    """A frozen group of settings, validated once."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class LearnerSettings(Settings):
    rule: Literal["arow", "pa", "perceptron"] = "arow"
    c: Annotated[float, Field(gt=0)] = 1000.0
    margin: Annotated[float, Field(ge=0, le=1)] = 0.0
    epochs: Count = 5
    warm_start: bool = True
    hash_bits: HashBits = 22


class OnlineSettings(Settings):
    rule: Literal["mira", "perceptron", "adagrad"] = "mira"
    c: StepSize = 0.01
    hash_bits: HashBits = 22
    shards: Annotated[int, Field(ge=1, le=255)] = 2
    shard_size: Count = 400  # examples in one round


class FocusedCosting(Settings):
    """The classifier takes the first `steps` of a roll-out, and `increase` more in each later iteration."""

    steps: Annotated[int, Field(ge=0, le=10**6)] = 5
    increase: Annotated[int, Field(ge=0, le=10**4)] = 5


class Curriculum(Settings):
    """Train on examples up to the size `start`, and `increase` more in each later iteration, up to `most`."""

    start: Count
    increase: Annotated[int, Field(ge=0)] = 0
    most: Count | None = None


def _tau(value: Any) -> Any:
    if value in (math.inf, "inf", INFINITY):
        return INFINITY
    try:
        if 0 <= float(value) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"should be a number from 0 up, or {INFINITY}, not {value!r}")


class Imitation(Settings):
    algorithm: AlgorithmName = "vdagger"
    # Each of these five replaces one cell of the algorithm's row in Table 2.
    policy: PolicyKind | None = None
    roll_in: RollIn | None = None
    roll_out: RollOut | None = None
    explore: Explore | None = None
    train_on: TrainOn | None = None

    iterations: Iterations = 10
    patience: Count | None = None
    curriculum: Curriculum | None = None
    decay: Annotated[float, Field(ge=0, le=1)] = 0.3
    window: Annotated[int, Field(ge=0)] | None = 2
    alpha: Count | None = 1
    alpha_scope: Literal["iteration", "run"] = "iteration"
    tau: Annotated[float | Literal["infinity"], BeforeValidator(_tau)] = 0.10
    roll_out_limit: Annotated[int, Field(ge=2)] = 10
    samples: Annotated[int, Field(ge=1, le=10**4)] = 1
    unexplored: Literal["worst", "omit"] = "worst"
    focused_costing: FocusedCosting | None = FocusedCosting()
    learner: LearnerSettings = LearnerSettings()

    @model_validator(mode="after")
    def _alpha_can_be_counted(self) -> Self:
        epochs = self.learner.epochs * (self.iterations if self.alpha_scope == "run" else 1)
        if MOST_MISTAKES < (self.alpha or 0) <= epochs:
            raise ValueError(f"counters stop at {MOST_MISTAKES}; set alpha no higher, or to null")
        return self
