"""The keys of the transition parser's job."""

from pathlib import Path
from typing import Any, ClassVar

from pydantic import field_validator

from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.task import Loss
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.keys.policy import PolicyKeys
from amrbatch.store.models import find_model


class TransitionJob(PolicyKeys, AmrJob):
    former_values: ClassVar[dict[str, Any]] = {**AmrJob.former_values, "reentrancy": False}

    features: tuple[str, ...] = ("paper", "function-words", "context")
    loss: Loss = "naive-smatch"
    reentrancy: bool = True

    @field_validator("features")
    @classmethod
    def _are_known(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        try:
            Features(expand(names))
        except ValueError as error:
            raise ValueError(f"{error}; the named sets are {', '.join(FEATURE_SETS)}") from None
        if not names:
            raise ValueError(f"name at least one of {', '.join(FEATURE_SETS)}")
        return names

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return super().input_keys() | {"start_from"}

    def inputs(self) -> dict[str, list[Path]]:
        files = {"start_from": self.start_from and find_model(self.start_from)}
        return super().inputs() | {name: [path] for name, path in files.items() if path}
