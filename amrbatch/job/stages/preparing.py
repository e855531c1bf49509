"""The first stages of every AMR parser: reading, annotating and aligning the corpus."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from amrbatch.amr.align.dictionaries import read_dictionaries
from amrbatch.amr.align.leamr.aligner import ITERATIONS, Leamr
from amrbatch.amr.preprocess import preprocess
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.annotating import annotate
from amrbatch.job.stages.corpora import read_corpora
from amrbatch.job.stages.em import content_of, fit_leamr
from amrbatch.worker.aligning import Align, as_given, by_leamr, by_rules
from amrbatch.worker.annotating import WordsOf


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
