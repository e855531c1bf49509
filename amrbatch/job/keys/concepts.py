"""The keys of the two AMR parsers that start from fragments: the second-order one, and the joint one."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from amrbatch.amr.concepts.templates import FEATURE_SETS, HINTED
from amrbatch.amr.joint.model import WIDEST_BEAM
from amrbatch.data.corpora import locate
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.keys.job import JobPath
from amrbatch.job.keys.relations import RelationKeys
from amrbatch.learn.settings import Count, HashBits, Iterations, OnlineSettings, Settings, StepSize
from amrbatch.sdp.templates import Templates, expand
from amrbatch.store.models import find_model
from amrbatch.text.bundles import bundle_files

_FeatureSet = Literal["jamr", "lexical", "syntax", "context", "second-order"]
FeatureSets = Annotated[tuple[_FeatureSet, ...], Field(min_length=1)]


class TaggerSettings(OnlineSettings):
    rule: Literal["mira", "perceptron", "adagrad"] = "adagrad"
    c: StepSize = 0.05
    hash_bits: HashBits = 21
    iterations: Iterations = 5


class SilverSettings(Settings):
    iterations: Iterations = 2
    least_aligned: Annotated[float, Field(ge=0, le=1)] = 0.75


class ConceptJob(AmrJob):
    features: FeatureSets
    frames: Literal[True] | JobPath | None = None
    semantic_roles: JobPath | None = None
    tagger: TaggerSettings = TaggerSettings()
    silver: SilverSettings = SilverSettings()

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return super().input_keys() | {"frames", "semantic_roles"}

    def inputs(self) -> dict[str, list[Path]]:
        files = {
            "frames": self.frame_files(),
            "semantic_roles": [find_model(self.semantic_roles)] if self.semantic_roles else [],
        }
        return super().inputs() | {name: paths for name, paths in files.items() if paths}

    def frame_files(self) -> list[Path]:
        if self.frames is True:
            return list(locate("propbank-frames").values())
        return bundle_files(self.frames, ".xml") if self.frames else []

    def templates(self) -> Templates:
        hinted = [key for key in HINTED if getattr(self, key)]
        return {"concept": [], "arc": []} | expand([*self.features, *hinted], FEATURE_SETS | HINTED)


class TurboJob(RelationKeys, ConceptJob):
    features: FeatureSets = ("jamr", "lexical", "syntax", "context", "second-order")


class Perceptron(OnlineSettings):
    rule: Literal["perceptron", "adagrad"] = "perceptron"


class JointJob(ConceptJob):
    mode: Literal["joint", "pipeline", "gold-concepts"] = "joint"
    features: FeatureSets = ("jamr", "lexical", "syntax")
    beam: Annotated[int, Field(ge=1, le=WIDEST_BEAM)] = 4
    update: Literal["max-violation", "early"] = "max-violation"
    iterations: Iterations = 10
    learner: Perceptron = Perceptron()
    keep: Count | None = None
