"""Starting a policy from an existing model."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.job.keys.policy import PolicyKeys
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.learn.mixture import Mixture, unpack_classifiers
from amrbatch.learn.packing import pack_weights
from amrbatch.store.models import read_model, unpacking


class StartingModel:
    """The model that `start_from` names. It is read when a stage first needs it, and only then."""

    def __init__(self, path: Path, parser: str) -> None:
        self.path = path
        self._parser = parser

    @cached_property
    def _content(self) -> dict[str, Any]:
        content = read_model(self.path)
        if content.get("parser") != self._parser:
            problem = f"start_from needs a model with 'parser: {self._parser}', and this is not one"
            raise InputError(problem, self.path)
        return content

    @contextmanager
    def decoder(self) -> Iterator[Any]:
        """Its "decoder" entry. What a wrong shape raises in the block is reported as damage."""
        content = self._content
        with unpacking(self.path):
            yield content["decoder"]


def starting_model(job: PolicyKeys, parser: str) -> StartingModel | None:
    return StartingModel(job.start_from, parser) if job.start_from else None


def start_stage(
    run: Run, job: PolicyKeys, old: StartingModel | None, inputs: Mapping[str, str]
) -> Stage | None:
    """The weights of `start_from`. Of a mixture, those of its last classifier."""
    if old is None:
        return None

    def weights() -> dict[str, Any]:
        with old.decoder() as decoder:
            classifiers = unpack_classifiers(decoder["weights"])
        last = classifiers.parts[-1] if isinstance(classifiers, Mixture) else classifiers
        if last.bits != job.learner.hash_bits:
            raise InputError(f"to start from this model, set learner.hash_bits to {last.bits}", old.path)
        return pack_weights(last)

    return run.save("start", [inputs["start_from"], job.learner.hash_bits], weights)
