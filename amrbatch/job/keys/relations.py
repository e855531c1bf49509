"""The keys of the second-order parser, which semantic dependencies and AMR share."""

from typing import Annotated, Literal

from pydantic import Field

from amrbatch.learn.settings import OnlineSettings, Settings
from amrbatch.sdp.structures import PART_GROUPS

Iterations = Annotated[int, Field(ge=1, le=10**4)]
_Cost = Annotated[float, Field(ge=0, le=1000)]
_Group = Literal[PART_GROUPS]  # type: ignore[valid-type]


class PrunerSettings(OnlineSettings):
    rule: Literal["adagrad"] = "adagrad"
    c: Annotated[float, Field(gt=0, le=1e6)] = 0.4
    hash_bits: Annotated[int, Field(ge=8, le=30)] = 21
    iterations: Iterations = 2
    threshold: Annotated[float, Field(ge=0, lt=1)] = 1e-4


class Costs(Settings):
    wrong: _Cost = 0.4
    missed: _Cost = 0.6


class RelationKeys(Settings):
    iterations: Iterations = 10
    parts: tuple[_Group, ...] = PART_GROUPS
    costs: Costs = Costs()
    learner: OnlineSettings = OnlineSettings()
    pruner: PrunerSettings = PrunerSettings()
    keep: Annotated[int, Field(ge=1)] | None = None
