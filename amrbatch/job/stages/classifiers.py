"""What training gives, by imitation or online, and the weights behind it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.learn.mixture import Classifiers, Mixture, pack_classifiers
from amrbatch.learn.packing import unpack_weights
from amrbatch.learn.weights import Weights


class Trained(NamedTuple):
    """The learned policy after an iteration."""

    iteration: int
    parts: list[tuple[Stage, float]]  # its classifiers, each with its share
    score: float  # F1 on dev

    @property
    def classifier(self) -> Stage:
        """The newest."""
        return self.parts[-1][0]


def load_weights(run: Run, trained: Trained) -> Weights:
    return unpack_weights(run.load(trained.classifier))


def load_classifiers(run: Run, parts: Sequence[tuple[Stage, float]]) -> Classifiers:
    weights = [unpack_weights(run.load(stage)) for stage, _ in parts]
    return weights[0] if len(parts) == 1 else Mixture(weights, [share for _, share in parts])


def packed_classifiers(run: Run, trained: Trained, keep: int | None) -> dict[str, Any]:
    """For a model file."""
    return pack_classifiers([(run.load(stage), share) for stage, share in trained.parts], keep)
