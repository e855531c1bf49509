"""The stages that AMR parsers share: annotating and aligning the corpus, and parsing dev and test."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from amrbatch.amr.align.dictionaries import read_dictionaries
from amrbatch.amr.align.leamr.aligner import ITERATIONS, Leamr
from amrbatch.amr.examples import Example
from amrbatch.amr.parser import EMPTY, Parse
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.smatch import score_pair
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.loading import load_parser
from amrbatch.job.recipe import Outcome
from amrbatch.job.runner.folder import PREDICTIONS
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.annotating import annotate
from amrbatch.job.stages.corpora import read_corpora
from amrbatch.job.stages.em import content_of, fit_leamr
from amrbatch.job.training import f1_of
from amrbatch.store.files import write_whole
from amrbatch.store.models import MODEL
from amrbatch.store.records import FAILED, Record
from amrbatch.worker.aligning import Align, as_given, by_leamr, by_rules
from amrbatch.worker.amr import Predict, WordsOf


class Prepared(NamedTuple):
    annotator: Stage
    read: dict[str, Stage]  # by split
    train: Stage  # annotated and aligned
    dev: Stage  # annotated
    align: Callable[[str, Stage], Stage]  # makes a stage of that name, with the training set's aligner


def prepare(run: Run, job: AmrJob, inputs: Mapping[str, str], words_of: WordsOf = preprocess) -> Prepared:
    read = read_corpora(run, job.all_corpora(), inputs, job.skip_invalid, given=job.given())
    annotator, annotated = annotate(
        run, job, inputs, {split: read[split] for split in ("train", "dev")}, words_of
    )
    align = _aligner(run, job, inputs, annotated["train"])
    return Prepared(annotator, read, align("align", annotated["train"]), annotated["dev"], align)


def _aligner(run: Run, job: AmrJob, inputs: Mapping[str, str], train: Stage) -> Callable[[str, Stage], Stage]:
    if job.aligner == "leamr":
        fitted = fit_leamr(run, train, {"subgraphs": ITERATIONS})
        return lambda name, annotated: run.map_or_reuse(
            name, annotated, fitted, lambda: Align(partial(by_leamr, Leamr(content_of(run, fitted))))
        )
    aligner = as_given if job.aligner == "given" else by_rules
    return lambda name, annotated: run.map_or_reuse(
        name,
        annotated,
        inputs.get("dictionaries"),  # given alignments are in the records
        lambda: Align(partial(aligner, read_dictionaries(job.dictionary_files()))),
    )


def conclude(
    run: Run, splits: Mapping[str, Stage], model: Stage, scores: Mapping[str, float], notes: Sequence[str]
) -> Outcome:
    """Parse dev and test from their sentences alone, with the model as any user would load it.

    The outcome begins with the recipe's own `scores` and `notes`.
    """
    work = cache(lambda: Predict(load_parser(run.folder / MODEL)))
    scores, notes = dict(scores), list(notes)
    for split, read in splits.items():
        if skipped := read.info["skipped"]:
            notes.append(f"malformed graphs skipped in {split}: {skipped}")
        if split != "train":
            parsed = run.map(f"parse.{split}", read, model, work)
            predictions = [*map(_or_fallback, run.records(parsed), run.records(read))]
            (run.folder / PREDICTIONS).mkdir(exist_ok=True)
            graphs = (f"{prediction['penman']}\n\n".encode() for prediction in predictions)
            write_whole(run.folder / PREDICTIONS / f"{split}.amr", *graphs)
            scores[f"{split} Smatch"] = score_stage(run, split, parsed, predictions)
            if len(read.info["corpora"]) > 1:
                scores |= {f"{split} Smatch, {name}": f1 for name, f1 in _by_corpus(read, predictions)}
            if fallbacks := sum(prediction["is_fallback"] for prediction in predictions):
                notes.append(f"fallback graphs in {split}: {fallbacks}")
    return Outcome(run.folder / MODEL, scores, [*notes, "Smatch leaves :wiki out of both graphs"], "parse")


def score_stage(run: Run, name: str, source: Stage, records: Iterable[Record]) -> float:
    """Put the F1 of the records' counts in the manifest."""
    f1: float = run.stage(f"score.{name}", source, lambda _: f1_of(list(records))).info["f1"]
    return f1


def _by_corpus(read: Stage, predictions: Sequence[Record]) -> Iterator[tuple[str, float]]:
    start = 0
    for name, count in read.info["corpora"]:
        yield name, f1_of(predictions[start : start + count])["f1"]
        start += count


def _or_fallback(prediction: Record, read: Record) -> Record:
    if FAILED not in prediction:
        return prediction
    example = Example.unpack(read)
    penman = Parse(failure=prediction[FAILED]).penman(example.id, example.sentence)
    return {"penman": penman, "counts": score_pair(EMPTY, example.graph), "is_fallback": True}
