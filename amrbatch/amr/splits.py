"""Read a whole corpus as its train, dev and test sets."""

from pathlib import Path

from amrbatch.amr.corpus import (
    Corpus,
    Entry,
    MalformedGraphError,
    corpus_files,
    iter_outcomes,
    no_graphs,
    read_corpus,
    release_splits,
    warn_of_skipped,
)
from amrbatch.data.catalogue import CORPORA, SPLITS, Definition, Source
from amrbatch.data.corpora import define, locate_source
from amrbatch.errors import InputError


def read_named(name: str, *, skip_invalid: bool = False) -> dict[str, Corpus]:
    """The `train` set of a named corpus or an LDC release folder, and its `dev` and `test` if it has them.

    A name is tried as a corpus first: write `./bio` for a folder that has the name of one.
    """
    if is_release(name):
        return {
            split: read_corpus(path, skip_invalid=skip_invalid) for split, path in release_paths(name).items()
        }
    return _read_defined(_define_amr(name), skip_invalid)


def files_of_named(name: str) -> list[Path]:
    """The files that `read_named` reads."""
    if is_release(name):
        return [file for path in release_paths(name).values() for file in corpus_files(path)]
    corpus = _define_amr(name)
    return [locate_source(corpus, source) for source in _split_sources(corpus)]


def is_release(name: str) -> bool:
    """Whether `name` is to be taken as the folder of a release."""
    return name not in CORPORA and ("/" in name or Path(name).exists())


def _split_sources(corpus: Definition) -> list[Source]:
    has_rule = corpus.split_of_number or corpus.split_of_position
    return [source for source in corpus.sources if source.split or has_rule]


def _define_amr(name: str) -> Definition:
    corpus = define(name)
    if corpus.kind != "AMR":
        choices = ", ".join(other for other in CORPORA if CORPORA[other].kind == "AMR")
        raise InputError(f"corpus {name!r} holds {corpus.kind}, not AMR graphs; choose from {choices}")
    return corpus


def release_paths(name: str) -> dict[str, Path]:
    folder = Path(name)
    if not folder.exists():
        raise InputError("no such folder; check the path", folder)
    splits = release_splits(folder)
    if splits is None:
        problem = "not an LDC release, which holds data/amrs/split/training and dev"
        raise InputError(f"{problem}; give other files as separate train and dev sets", folder)
    return splits


def _read_defined(corpus: Definition, skip_invalid: bool) -> dict[str, Corpus]:
    entries: dict[str, list[Entry]] = {split: [] for split in SPLITS}
    invalid: dict[str, list[InputError]] = {split: [] for split in SPLITS}
    for source in _split_sources(corpus):
        for position, outcome in enumerate(_read_source(corpus, source), 1):
            split = source.split or _split_of(corpus, outcome, position)
            if isinstance(outcome, Entry):
                entries[split].append(outcome)
            elif skip_invalid:
                invalid[split].append(outcome)
            else:
                raise outcome
    warn_of_skipped([error for errors in invalid.values() for error in errors])
    return {
        split: Corpus(entries[split], len(invalid[split]))
        for split in SPLITS
        if split == "train" or entries[split] or invalid[split]
    }


def _read_source(corpus: Definition, source: Source) -> list[Entry | MalformedGraphError]:
    path = locate_source(corpus, source)
    outcomes = list(iter_outcomes(path))
    if not outcomes:
        raise no_graphs(path)
    if isinstance(outcomes[-1], MalformedGraphError) and outcomes[-1].id == source.cut_off_id:
        outcomes.pop()
    return outcomes


def _split_of(corpus: Definition, outcome: Entry | MalformedGraphError, position: int) -> str:
    if corpus.split_of_position is not None:
        return corpus.split_of_position(position)
    number = outcome.id.rpartition(".")[2]
    if corpus.split_of_number is None or not number.isdecimal():
        problem = f"graph {outcome.id}: this corpus is split by the number that ends each id; restore the id"
        raise InputError(problem, outcome.file, outcome.line)
    return corpus.split_of_number(int(number))
