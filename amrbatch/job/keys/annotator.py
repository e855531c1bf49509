"""The keys of a job that trains the built-in annotator."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from amrbatch.data.catalogue import SPLITS
from amrbatch.data.corpora import locate, locate_splits
from amrbatch.errors import InputError
from amrbatch.job.keys.job import Job, JobPath, split_paths
from amrbatch.learn.settings import Count, HashBits, Imitation, Iterations, LearnerSettings

Folds = Annotated[int, Field(ge=2, le=20)]


class PartLearner(LearnerSettings):
    c: Annotated[float, Field(gt=0)] = 30.0
    margin: Annotated[float, Field(ge=0, le=1)] = 1.0
    epochs: Count = 1
    hash_bits: HashBits = 20


class PartSettings(Imitation):
    """How one classifier is trained. A treebank is too clean to need the alpha-bound."""

    algorithm: Literal["exact", "dagger", "vdagger"] = "dagger"
    policy: Literal["last"] | None = None
    iterations: Iterations = 4
    decay: Annotated[float, Field(ge=0, le=1)] = 1.0
    window: Annotated[int, Field(ge=0)] | None = 0
    alpha: Annotated[int, Field(ge=1, le=255)] | None = None
    learner: PartLearner = PartLearner()
    keep: Count = 1_000_000  # weights in the model


class JackknifedSettings(PartSettings):
    """Of a classifier whose predictions later ones train on."""

    folds: Folds = 4


class AnnotatorJob(Job, PartSettings):
    """The keys of `PartSettings` at the top are those of the dependency parser."""

    corpus: Literal["ewt"] | None = None
    train: JobPath | None = None
    dev: JobPath | None = None
    test: JobPath | None = None
    names_file: JobPath | None = None

    splitter: PartSettings = PartSettings()
    tagger: JackknifedSettings = JackknifedSettings()
    names: PartSettings | None = PartSettings()
    guide: JackknifedSettings | None = JackknifedSettings()

    @model_validator(mode="after")
    def _names_one_treebank(self) -> Self:
        if self.corpus and (self.train or self.dev or self.test):
            raise ValueError("give either corpus, or train and dev")
        if (self.train or self.dev or self.test) and not (self.train and self.dev):
            raise ValueError("give both train and dev, as CoNLL-U files")
        return self

    def inputs(self) -> dict[str, list[Path]]:
        splits = split_paths(self) if self.train else locate_splits(self.corpus or "ewt")
        inputs = {split: _files(path, "*.conllu") for split, path in splits.items()}
        if self.names:
            inputs["names"] = (
                _files(self.names_file, "*.iob2") if self.names_file else [*locate("uner").values()]
            )
        return inputs

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return frozenset({"corpus", *SPLITS, "names_file"})


def _files(path: Path, pattern: str) -> list[Path]:
    if not path.exists():
        raise InputError("no such file; check the path", path)
    files = sorted(path.glob(pattern)) if path.is_dir() else [path]
    if not files:
        raise InputError(f"this folder has no {pattern} files", path)
    return files
