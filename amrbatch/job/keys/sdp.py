"""The keys of a job that trains a parser of semantic dependencies."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from amrbatch.data.catalogue import SPLITS
from amrbatch.data.corpora import locate, locate_splits
from amrbatch.errors import InputError
from amrbatch.job.keys.job import Job, JobPath, split_paths
from amrbatch.job.keys.relations import RelationKeys
from amrbatch.sdp.propbank import SUFFIX
from amrbatch.store.models import find_model
from amrbatch.text.bundles import bundle_files


class SdpJob(RelationKeys, Job):
    corpus: Literal["ewt", "propbank", "dm", "psd"] | None = None
    train: JobPath | None = None
    dev: JobPath | None = None
    test: JobPath | None = None
    propbank: JobPath | None = None
    folds: Annotated[int, Field(ge=2, le=100)] | None = None

    annotator: JobPath | None = None
    annotation: Literal["predicted", "given"] = "predicted"
    syntax: bool = True
    features: Annotated[tuple[Literal["paper", "paths"], ...], Field(min_length=1)] = ("paper", "paths")

    @model_validator(mode="after")
    def _has_data(self) -> Self:
        if bool(self.corpus) == bool(self.train) or (self.corpus and (self.dev or self.test)):
            raise ValueError("name either a corpus (--corpus), or files (--train, --dev)")
        return self

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return frozenset({"corpus", *SPLITS, "propbank", "annotator"})

    def splits(self) -> dict[str, Path]:
        if self.corpus:
            return locate_splits("ewt" if self.corpus == "propbank" else self.corpus)
        paths = split_paths(self)
        for path in paths.values():
            if not path.is_file():
                raise InputError("no such file; name a .sdp or a .conllu file", path)
        return paths

    def role_files(self) -> list[Path]:
        if self.propbank:
            return bundle_files(self.propbank, SUFFIX)
        return list(locate("propbank").values()) if self.corpus == "propbank" else []

    def inputs(self) -> dict[str, list[Path]]:
        files = {
            "propbank": self.role_files(),
            "annotator": [find_model(self.annotator)] if self.annotator else [],
        }
        splits = {split: [path] for split, path in self.splits().items()}
        return splits | {name: paths for name, paths in files.items() if paths}
