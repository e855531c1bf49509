"""The settings of imitation learning. A job file sets them by these names."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field


class Settings(BaseModel):
    """A frozen group of settings, validated once."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class LearnerSettings(Settings):
    rule: Literal["arow", "pa", "perceptron"] = "arow"
    c: Annotated[float, Field(gt=0)] = 1000.0
    margin: Annotated[float, Field(ge=0, le=1)] = 0.0
    epochs: Annotated[int, Field(ge=1)] = 5
    warm_start: bool = True
    hash_bits: Annotated[int, Field(ge=8, le=30)] = 22


class FocusedCosting(Settings):
    """The classifier takes the first `steps` of a roll-out, and `increase` more in each later iteration."""

    steps: Annotated[int, Field(ge=0, le=10**6)] = 5
    increase: Annotated[int, Field(ge=0, le=10**4)] = 5


class Imitation(Settings):
    algorithm: Literal["exact", "dagger", "vdagger"] = "vdagger"
    iterations: Annotated[int, Field(ge=1, le=10**4)] = 10
    decay: Annotated[float, Field(ge=0, le=1)] = 0.3
    window: Annotated[int, Field(ge=0)] | None = 2
    alpha: Annotated[int, Field(ge=1, le=255)] | None = 1
    alpha_scope: Literal["iteration", "run"] = "iteration"
    tau: Annotated[float, Field(ge=0)] = 0.10
    roll_out_limit: Annotated[int, Field(ge=2)] = 10
    unexplored: Literal["worst", "omit"] = "worst"
    focused_costing: FocusedCosting | None = FocusedCosting()
    learner: LearnerSettings = LearnerSettings()
