"""Starting a policy from an existing model."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.job.keys.policy import PolicyKeys
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.learn.mixture import Mixture, unpack_classifiers
from amrbatch.learn.packing import pack_weights
from amrbatch.store.models import read_model, unpacking


def read_decoder(path: Path, parser: str) -> Any:
    """The "decoder" entry of a model that must be of this parser."""
    content = read_model(path)
    if content.get("parser") != parser:
        raise InputError(f"start_from needs a model with 'parser: {parser}', and this is not one", path)
    return content.get("decoder")


def start_stage(run: Run, job: PolicyKeys, parser: str, inputs: Mapping[str, str]) -> Stage | None:
    """The weights of `start_from`. Of a mixture, those of its last classifier."""
    path = job.start_from
    if path is None:
        return None

    def weights() -> dict[str, Any]:
        with unpacking(path):
            classifiers = unpack_classifiers(read_decoder(path, parser)["weights"])
        last = classifiers.parts[-1] if isinstance(classifiers, Mixture) else classifiers
        if last.bits != job.learner.hash_bits:
            raise InputError(f"to start from this model, set learner.hash_bits to {last.bits}", path)
        return pack_weights(last)

    return run.save("start", [inputs["start_from"], job.learner.hash_bits], weights)
