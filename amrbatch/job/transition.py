"""The job of the transition parser: read, annotate, align, lexicon, Algorithm 2, model, parse."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import field_validator

from amrbatch.amr.align.dictionaries import read_dictionaries
from amrbatch.amr.clusters import read_clusters
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.lexicon import Sighting, learn_lexicon
from amrbatch.amr.transition.model import unpack_task
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.job.amr_schema import AmrJob
from amrbatch.job.amr_stages import conclude, prepare, score_stage
from amrbatch.job.manifest import Stage
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.schema import JobPath
from amrbatch.job.stages import Run
from amrbatch.job.training import Lesson, train_policy
from amrbatch.learn.settings import Imitation
from amrbatch.worker.amr import Align, FollowExpert, see_labels


class TransitionJob(Imitation, AmrJob):
    features: tuple[str, ...] = ("paper", "function-words", "context")
    clusters: JobPath | None = None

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
        return super().input_keys() | {"clusters"}

    def inputs(self) -> dict[str, list[Path]]:
        return super().inputs() | ({"clusters": [self.clusters]} if self.clusters else {})


def train(run: Run, job: TransitionJob, inputs: Mapping[str, str]) -> Outcome:
    prepared = prepare(run, job, inputs)
    aligned = run.map_or_reuse(
        "align",
        prepared.train,
        inputs.get("dictionaries"),
        lambda: Align(read_dictionaries(job.dictionary_files())),
    )
    first_pass = run.map("first-pass", aligned, None, lambda: see_labels)
    templates = expand(job.features)
    lexicon = run.save(
        "lexicon",
        [first_pass, templates, inputs.get("clusters")],
        lambda: {
            "lexicon": learn_lexicon(map(Sighting._make, _sightings(run, first_pass))).pack(),
            "templates": templates,
            "clusters": read_clusters(job.clusters) if job.clusters else {},
        },
    )
    task = cache(lambda: unpack_task(run.load(lexicon)))
    followed = run.map("expert", aligned, lexicon, lambda: FollowExpert(task()))
    expert = score_stage(run, "expert", followed, run.good_records(followed))

    best = train_policy(run, Lesson(task, lexicon, aligned, prepared.dev), job, job.seed)
    model = model_stage(
        run,
        job,
        [prepared.annotator, lexicon, best.classifier],
        lambda: {
            "annotator": run.load(prepared.annotator),
            "decoder": {**run.load(lexicon), "weights": run.load(best.classifier)},
        },
    )
    notes = [f"best iteration on dev: {best.iteration} of {job.iterations}"]
    outcome = conclude(run, prepared, model, notes)
    return outcome._replace(scores={"the expert's train Smatch": expert, **outcome.scores})


def _sightings(run: Run, first_pass: Stage) -> Iterator[Sequence[Any]]:
    for record in run.good_records(first_pass):
        yield from record["sightings"]


RECIPE = Recipe(TransitionJob, train)
