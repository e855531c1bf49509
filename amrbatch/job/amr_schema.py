"""The keys that every AMR parser's job has: its data and its annotator."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from amrbatch.amr.corpus import corpus_files
from amrbatch.amr.splits import files_of_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.data.corpora import locate
from amrbatch.job.schema import Job, JobPath, resolve_path
from amrbatch.store.models import find_model

SPLITS = ("train", "dev", "test")
BUILTIN = "builtin"
_DICTIONARIES = "dictionaries"


def _name_or_folder(value: Any) -> Any:
    """What is neither stays as it is, for the error that suggests a name."""
    if not isinstance(value, str) or value in CORPORA:
        return value
    folder = resolve_path(value)
    return str(folder) if "/" in value or folder.exists() else value


def _builtin_or_path(value: Any) -> Any:
    return value if value == BUILTIN or not isinstance(value, str) else str(resolve_path(value))


def _listed(value: Any) -> Any:
    """`true` is the named set of lists, and one path is a list of one."""
    if value is True:
        return [_DICTIONARIES]
    values = [] if value is None or value is False else value if isinstance(value, list) else [value]
    return [_DICTIONARIES if item == _DICTIONARIES else resolve_path(item) for item in values]


class AmrJob(Job):
    corpus: Annotated[str, BeforeValidator(_name_or_folder)] | None = None
    train: JobPath | None = None
    dev: JobPath | None = None
    test: JobPath | None = None
    skip_invalid: bool = False
    annotator: Annotated[str, BeforeValidator(_builtin_or_path)] = BUILTIN
    dictionaries: Annotated[tuple[Literal["dictionaries"] | Path, ...], BeforeValidator(_listed)] = ()

    @model_validator(mode="after")
    def _has_data(self) -> Self:
        if self.corpus and (self.train or self.dev or self.test):
            raise ValueError("name either a corpus, or train and dev files, not both")
        if not self.corpus and not (self.train and self.dev):
            raise ValueError("name a corpus (--corpus), or both train and dev files (--train, --dev)")
        return self

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return frozenset({"corpus", *SPLITS, "annotator", "dictionaries"})

    def inputs(self) -> dict[str, list[Path]]:
        """The built-in annotator is no input: a run keeps the one that it started with."""
        if self.corpus:
            inputs = {"corpus": files_of_named(self.corpus)}
        else:
            inputs = {split: corpus_files(path) for split, path in self.split_paths().items()}
        if self.annotator != BUILTIN:
            inputs["annotator"] = [find_model(Path(self.annotator))]
        if self.dictionaries:
            inputs["dictionaries"] = self.dictionary_files()
        return inputs

    def split_paths(self) -> dict[str, Path]:
        return {split: path for split in SPLITS if (path := getattr(self, split))}

    def dictionary_files(self) -> list[Path]:
        return [
            file
            for item in self.dictionaries
            for file in (corpus_files(item) if isinstance(item, Path) else locate(item).values())
        ]
