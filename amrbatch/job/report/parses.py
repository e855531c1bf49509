"""The worst dev parses of a finished run, from its cache or else from its predictions and corpus."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

from amrbatch.amr.corpus import Entry, corpus_files, iter_entries, read_corpus
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import Graph, without_wiki
from amrbatch.amr.notation import from_penman
from amrbatch.amr.smatch import Score, score_pair
from amrbatch.amr.splits import files_of_named, read_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.data.corpora import local_folder
from amrbatch.errors import AmrbatchError, DamageError
from amrbatch.job.inspection.reading import open_reader
from amrbatch.job.report.history import History
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import PREDICTIONS

SHOWN = 5
_PARSED, _READ = "parse.dev", "read.dev"


class Pair(NamedTuple):
    gold: Example
    parse: Graph
    score: Score


class Worst(NamedTuple):
    pairs: list[Pair]
    note: str  # how they were chosen, or why there are none


def worst_parses(run: History) -> Worst | None:
    """None for a run that parses no AMR."""
    if not run.parses_amr:
        return None
    # A run that is being extended still lists the parses of its earlier model.
    if not run.is_finished or _PARSED not in run.manifest.stages:
        return Worst([], "The dev parses are written when the run finishes.")
    for source in (_from_cache, _from_files):
        with suppress(AmrbatchError, OSError):
            return source(run)
    return Worst([], "The cache cannot be read, and the predictions or the dev set are gone or have changed.")


def _choose(scores: dict[int, Score], pair: Callable[[int], Pair]) -> Worst:
    """Among all sentences, the lowest scores would be those of one or two words."""
    least = median_low([score.gold for score in scores.values()] or [0])
    wrong = [index for index, score in scores.items() if score.gold >= least and score.f1 < 1]
    wrong.sort(key=lambda index: (scores[index].f1, -scores[index].gold))
    among = f"among the dev sentences whose gold graph has {least} triples (the median) or more"
    note = f"The lowest Smatch {among}." if wrong else f"No parse is wrong {among}."
    return Worst([*map(pair, wrong[:SHOWN])], note)


def _from_cache(run: History) -> Worst:
    stages = run.manifest.stages
    if _READ not in stages:
        raise DamageError(f"stage {_READ} is to be made again")
    with open_reader(run.manifest.folder) as reader:

        def pair(index: int) -> Pair:
            parse = from_penman(reader.record(stages[_PARSED], index)["penman"])
            return Pair(Example.unpack(reader.record(stages[_READ], index)), parse, scores[index])

        scores = {index: Score(*record["counts"]) for index, record in reader.records(stages[_PARSED])}
        return _choose(scores, pair)


def _from_files(run: History) -> Worst:
    golds = [Example(entry.id, entry.sentence, without_wiki(entry.graph)) for entry in _dev_set(run)]
    parses = [entry.graph for entry in iter_entries(run.manifest.folder / PREDICTIONS / "dev.amr")]
    if len(parses) != len(golds):
        raise DamageError("the predictions are not those of the dev set")
    skipped = run.manifest.set_aside.get(_PARSED, [])
    pairs = {
        index: Pair(gold, parse, score_pair(parse, gold.graph))
        for index, (gold, parse) in enumerate(zip(golds, parses, strict=True))
        if index not in skipped
    }
    return _choose({index: pair.score for index, pair in pairs.items()}, pairs.__getitem__)


def _dev_set(run: History) -> list[Entry]:
    """Only if it is what the run read, and needs no download."""
    corpus, dev, skip_invalid = run.job.get("corpus"), run.job.get("dev"), bool(run.job.get("skip_invalid"))
    if corpus and (corpus not in CORPORA or local_folder(corpus)):
        if checksum_files(files_of_named(corpus)) == run.checksums.get("corpus"):
            return read_named(corpus, skip_invalid=skip_invalid)["dev"].entries
    elif dev and checksum_files(corpus_files(Path(dev))) == run.checksums.get("dev"):
        return read_corpus(dev, skip_invalid=skip_invalid).entries
    raise DamageError("the dev set is gone or has changed")
