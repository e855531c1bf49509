"""The keys that every AMR parser's job has: its data, its annotator and its aligner."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, ValidationInfo, field_validator, model_validator

from amrbatch.amr.align.given import given_files
from amrbatch.amr.clusters import SHIPPED_CLUSTERS, read_clusters
from amrbatch.amr.corpus import corpus_files
from amrbatch.data.catalogue import SPLITS
from amrbatch.data.corpora import locate
from amrbatch.job.keys.corpora import CorpusName, Given, WeightedCorpus
from amrbatch.job.keys.job import Job, JobPath, resolve_path
from amrbatch.store.models import find_model
from amrbatch.text.annotators import BUILTIN, STANZA, stanza_models_of, stanza_settings
from amrbatch.text.builtin import read_annotator
from amrbatch.text.stanza_models import DEFAULT_PACKAGE, StanzaModels, find_models

_ANNOTATOR_KEYS = ("annotator", "language", "stanza_package", "stanza_dir")
_DICTIONARIES = "dictionaries"


def _builtin_or_path(value: Any) -> Any:
    return value if value in (BUILTIN, STANZA) or not isinstance(value, str) else str(resolve_path(value))


def _listed(value: Any) -> Any:
    """`true` is the named set of lists, and one path is a list of one."""
    if value is True:
        return [_DICTIONARIES]
    values = [] if value is None or value is False else value if isinstance(value, list) else [value]
    return [_DICTIONARIES if item == _DICTIONARIES else resolve_path(item) for item in values]


class AmrData(Job):
    needed_splits: ClassVar[tuple[str, ...]] = ("train", "dev")

    corpus: CorpusName | None = None
    train: JobPath | None = None
    dev: JobPath | None = None
    test: JobPath | None = None
    corpora: tuple[WeightedCorpus, ...] = ()
    skip_invalid: bool = False
    annotator: Annotated[str, BeforeValidator(_builtin_or_path)] = BUILTIN
    language: str = "en"
    stanza_package: str = DEFAULT_PACKAGE
    stanza_dir: JobPath | None = None

    @field_validator("language")
    @classmethod
    def _has_an_annotator(cls, language: str, info: ValidationInfo) -> str:
        if language != "en" and info.data.get("annotator") == BUILTIN:
            raise ValueError("the built-in annotator knows only en; add 'annotator: stanza', or your own")
        return language

    @field_validator("stanza_package")
    @classmethod
    def _is_for_stanza(cls, package: str, info: ValidationInfo) -> str:
        if package != DEFAULT_PACKAGE and info.data.get("annotator", STANZA) != STANZA:
            raise ValueError("this is only for Stanza; add 'annotator: stanza', or leave it out")
        return package

    @model_validator(mode="after")
    def _has_data(self) -> Self:
        if sum(map(bool, (self.corpus, self.corpora, self.train or self.dev or self.test))) > 1:
            raise ValueError("name only one of: a corpus; train and dev files; a list of corpora")
        if (
            not self.corpus
            and not self.corpora
            and not all(getattr(self, split) for split in self.needed_splits)
        ):
            files = (
                "both train and dev files (--train, --dev)"
                if "dev" in self.needed_splits
                else "a file (--train)"
            )
            raise ValueError(f"name a corpus (--corpus), or {files}")
        return self

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return frozenset({"corpus", "corpora", *SPLITS, *_ANNOTATOR_KEYS})

    def inputs(self) -> dict[str, list[Path]]:
        """The built-in annotator is no input: a run keeps the one that it started with."""
        inputs = {
            prefix + name: files
            for prefix, corpus in self.all_corpora().items()
            for name, files in corpus.inputs().items()
        }
        if models := self.stanza_models():
            inputs["annotator"] = list(models.files)
        elif self.annotator != BUILTIN:
            inputs["annotator"] = [find_model(Path(self.annotator))]
        return inputs

    def settings(self) -> dict[str, Any]:
        weights = [each.weight for each in self.all_corpora().values()]
        annotator = {"annotator": stanza_settings(models)} if (models := self.stanza_models()) else {}
        treatments = [each.treatment() for each in self.all_corpora().values()]
        treated = {"corpus_treatments": treatments} if any(treatments) else {}
        return {**super().settings(), "corpus_weights": weights, **treated, **annotator}

    def stanza_models(self) -> StanzaModels | None:
        """None unless the annotator is Stanza, or is that of a model which was trained with Stanza."""
        if self.annotator == BUILTIN:
            return None
        if self.annotator == STANZA:
            return find_models(self.language, self.stanza_package, self.stanza_dir)
        return stanza_models_of(self.read_annotator(), self.stanza_dir)

    def read_annotator(self) -> dict[str, Any]:
        """The content of the shipped one, or of the model that `annotator` names. Not for Stanza."""
        return read_annotator(None if self.annotator == BUILTIN else Path(self.annotator))

    def annotator_bytes(self) -> int:
        return models.memory_bytes() if (models := self.stanza_models()) else 0

    def all_corpora(self) -> dict[str, WeightedCorpus]:
        """Each under the prefix of its `inputs`."""
        if self.corpora:
            return {f"corpora.{number}.": corpus for number, corpus in enumerate(self.corpora, 1)}
        return {"": WeightedCorpus(corpus=self.corpus, train=self.train, dev=self.dev, test=self.test)}


class AmrJob(AmrData):
    former_values: ClassVar[dict[str, Any]] = {"aligner": "rules"}

    aligner: Literal["rules", "leamr", "given"] = "leamr"
    alignments: JobPath | None = None
    dictionaries: Annotated[tuple[Literal["dictionaries"] | Path, ...], BeforeValidator(_listed)] = ()
    clusters: Literal[True] | JobPath | None = None

    @field_validator("alignments")
    @classmethod
    def _are_used(cls, path: Path | None, info: ValidationInfo) -> Path | None:
        if path is not None and info.data.get("aligner", "given") != "given":
            raise ValueError("these are read only with 'aligner: given'; add that, or leave them out")
        return path

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return super().input_keys() | {"alignments", "dictionaries", "clusters"}

    def inputs(self) -> dict[str, list[Path]]:
        files = {
            "dictionaries": self.dictionary_files(),
            "alignments": given_files(self.alignments),
            "clusters": self._cluster_files(),
        }
        return super().inputs() | {name: paths for name, paths in files.items() if paths}

    def word_clusters(self) -> dict[str, str]:
        return read_clusters(*self._cluster_files()) if self.clusters else {}

    def _cluster_files(self) -> list[Path]:
        return [SHIPPED_CLUSTERS if self.clusters is True else self.clusters] if self.clusters else []

    def given(self) -> Given | None:
        return Given(self.alignments) if self.aligner == "given" else None

    def dictionary_files(self) -> list[Path]:
        return [
            file
            for item in self.dictionaries
            for file in (corpus_files(item) if isinstance(item, Path) else locate(item).values())
        ]
