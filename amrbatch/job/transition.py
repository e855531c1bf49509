"""The job of the transition parser: read, annotate, align, lexicon, Algorithm 2, model, parse."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import field_validator

from amrbatch.amr.clusters import read_clusters
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.lexicon import Lexicon, Sighting, extend_lexicon, learn_lexicon
from amrbatch.amr.transition.model import checked_lexicon, unpack_task
from amrbatch.amr.transition.task import Loss, TransitionTask
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.job.amr_schema import AmrJob
from amrbatch.job.amr_stages import conclude, prepare, score_stage
from amrbatch.job.manifest import Stage
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.schema import JobPath
from amrbatch.job.stages import Run
from amrbatch.job.starting import PolicyKeys, read_decoder, start_stage
from amrbatch.job.training import Lesson, packed_classifiers, train_policy
from amrbatch.store.models import find_model, unpacking
from amrbatch.worker.amr import FollowExpert, see_labels


class TransitionJob(PolicyKeys, AmrJob):
    features: tuple[str, ...] = ("paper", "function-words", "context")
    clusters: JobPath | None = None
    loss: Loss = "naive-smatch"

    @field_validator("features")
    @classmethod
    def _are_known(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        try:
            Features(expand(names))
        except ValueError as error:
            raise ValueError(f"{error}; the named sets are {', '.join(FEATURE_SETS)}") from None
        if not names:
            raise ValueError(f"name at least one of {', '.join(FEATURE_SETS)}")
        return names

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        return super().input_keys() | {"clusters", "start_from"}

    def inputs(self) -> dict[str, list[Path]]:
        files = {"clusters": self.clusters, "start_from": self.start_from and find_model(self.start_from)}
        return super().inputs() | {name: [path] for name, path in files.items() if path}


def train(run: Run, job: TransitionJob, inputs: Mapping[str, str]) -> Outcome:
    prepared = prepare(run, job, inputs)
    aligned = prepared.train
    first_pass = run.map("first-pass", aligned, None, lambda: see_labels)
    start = start_stage(run, job, job.parser, inputs)
    depends = [first_pass, expand(job.features), inputs.get("clusters"), inputs.get("start_from")]
    lexicon = run.save("lexicon", depends, lambda: _design(job, learn_lexicon(_sightings(run, first_pass))))

    @cache
    def task() -> TransitionTask:
        made = unpack_task(run.load(lexicon))
        made.loss = job.loss
        return made

    followed = run.map("expert", aligned, lexicon, lambda: FollowExpert(task()))
    expert = score_stage(run, "expert", followed, run.good_records(followed))

    best = train_policy(run, Lesson(task, [lexicon, job.loss], aligned, prepared.dev, start), job, job.seed)
    model = model_stage(
        run,
        job,
        [prepared.annotator, lexicon, best.parts],
        lambda: {
            "annotator": run.load(prepared.annotator),
            "decoder": {**run.load(lexicon), "weights": packed_classifiers(run, best, job.keep)},
        },
    )
    notes = [f"best iteration on dev: {best.iteration}"]
    outcome = conclude(run, prepared, model, notes)
    return outcome._replace(scores={"the expert's train Smatch": expert, **outcome.scores})


def _sightings(run: Run, first_pass: Stage) -> Iterator[Sighting]:
    for record in run.good_records(first_pass):
        yield from map(Sighting._make, record["sightings"])


def _design(job: TransitionJob, lexicon: Lexicon) -> dict[str, Any]:
    """All of the decoder but its weights. It takes in that of the model which the job starts from."""
    templates = expand(job.features)
    clusters = read_clusters(job.clusters) if job.clusters else {}
    if job.start_from:
        old = read_decoder(job.start_from, job.parser)
        with unpacking(job.start_from):
            unpack_task(old)  # which checks all that is taken from it
        lexicon = extend_lexicon(checked_lexicon(old["lexicon"]), lexicon)
        templates, clusters = expand([*old["templates"], *templates]), clusters or old["clusters"]
    return {"lexicon": lexicon.pack(), "templates": templates, "clusters": clusters}


RECIPE = Recipe(TransitionJob, train)
