"""The keys of the second-order parser, which semantic dependencies and AMR share."""

from typing import Annotated, Literal

from pydantic import Field

from amrbatch.learn.settings import Count, HashBits, Iterations, OnlineSettings, Settings, StepSize
from amrbatch.sdp.structures import PART_GROUPS

_Cost = Annotated[float, Field(ge=0, le=1000)]
_Group = Literal[PART_GROUPS]  # type: ignore[valid-type]


class PrunerSettings(OnlineSettings):
    rule: Literal["adagrad"] = "adagrad"
    c: StepSize = 0.4
    hash_bits: HashBits = 21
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
    keep: Count | None = None
