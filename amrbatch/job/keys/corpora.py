"""The keys that name the data of an AMR job, and say how it is weighted and treated."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from amrbatch.amr.corpus import corpus_files
from amrbatch.amr.splits import files_of_named, is_release, release_paths
from amrbatch.data.catalogue import CORPORA
from amrbatch.job.keys.job import JobPath, resolve_path, split_paths
from amrbatch.learn.settings import Settings


def _name_or_folder(value: Any) -> Any:
    """What is neither stays as it is, for the error that suggests a name."""
    if not isinstance(value, str) or value in CORPORA:
        return value
    folder = resolve_path(value)
    return str(folder) if "/" in value or folder.exists() else value


CorpusName = Annotated[str, BeforeValidator(_name_or_folder)]


class WeightedCorpus(Settings):
    """A corpus, or files. Its training sentences are each taken `weight` times, on average."""

    corpus: CorpusName | None = None
    train: JobPath | None = None
    dev: JobPath | None = None
    test: JobPath | None = None
    weight: Annotated[float, Field(ge=0, le=1000)] = 1.0
    silver: bool = False
    convert: bool = False
    uncased: Annotated[float, Field(ge=0, le=1)] = 0.0

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if bool(self.corpus) == bool(self.train or self.dev or self.test):
            raise ValueError("name either a corpus, or train, dev and test files")
        return self

    def inputs(self) -> dict[str, list[Path]]:
        if self.corpus:
            return {"corpus": files_of_named(self.corpus)}
        return {split: corpus_files(path) for split, path in self.paths().items()}

    def paths(self) -> dict[str, Path]:
        """Of each split that can be streamed from a place of its own: none, for a named corpus."""
        if self.corpus:
            return release_paths(self.corpus) if is_release(self.corpus) else {}
        return split_paths(self)

    def treatment(self) -> dict[str, Any]:
        """What is done to the training set besides weighting it."""
        return self.model_dump(include={"silver", "convert", "uncased"}, exclude_defaults=True)

    def label(self, split: str) -> str:
        return Path(self.corpus or getattr(self, split)).name


class Given(NamedTuple):
    """Says that the training graphs come with alignments."""

    source: Path | None  # see `read_given`
