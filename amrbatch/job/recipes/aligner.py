"""The job that fits the LEAMR aligner, for `amrbatch align`."""

from collections.abc import Mapping
from typing import Any

from amrbatch.amr.align.leamr.aligner import LAYERS
from amrbatch.amr.align.tokens import words_between_spaces
from amrbatch.job.keys.aligner import AlignerJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.annotating import annotate
from amrbatch.job.stages.corpora import read_corpora
from amrbatch.job.stages.em import content_of, fit_leamr
from amrbatch.store.models import MODEL


def train(run: Run, job: AlignerJob, inputs: Mapping[str, str]) -> Outcome:
    read = read_corpora(run, job.all_corpora(), inputs, job.skip_invalid, splits=job.needed_splits)
    annotator, annotated = annotate(run, job, inputs, read, words_between_spaces)
    fitted = fit_leamr(run, annotated["train"], dict.fromkeys(LAYERS, job.iterations))

    def content() -> dict[str, Any]:
        embedded = {"annotator": run.load(annotator)} if job.embed_annotator else {}
        return {"aligner": content_of(run, fitted), **embedded}

    model_stage(run, job, [annotator, fitted], content)
    notes = [f"sentences: {read['train'].info['count']:,}"]
    if skipped := read["train"].info["skipped"]:
        notes.append(f"malformed graphs skipped: {skipped}")
    return Outcome(run.folder / MODEL, {}, notes, "align")


RECIPE = Recipe(AlignerJob, train)
