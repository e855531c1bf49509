"""The job of the second-order AMR parser: the concept tagger, the pruner, the relations, model, parse."""

from collections.abc import Mapping
from functools import partial

from amrbatch.amr.turbo.framing import AmrFraming, Choose
from amrbatch.job.keys.concepts import TurboJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import load_weights, packed_classifiers
from amrbatch.job.stages.concepts import prepare_concepts, train_tagger
from amrbatch.job.stages.concluding import conclude
from amrbatch.job.stages.relations import Subject, train_relations
from amrbatch.sdp.relations import Design


def train(run: Run, job: TurboJob, inputs: Mapping[str, str]) -> Outcome:
    concepts = prepare_concepts(run, job, inputs)
    task, tagger = train_tagger(run, job, concepts)

    def choose(*, is_training: bool) -> Choose:
        return Choose(task, load_weights(run, tagger), concepts.roles(), is_training)

    examples = run.map("concepts.train", concepts.train, tagger.classifier, partial(choose, is_training=True))
    dev = run.map("concepts.dev", concepts.dev, tagger.classifier, partial(choose, is_training=False))
    templates = {kind: names for kind, names in job.templates().items() if kind != "concept"}

    def design() -> Design:
        return Design(templates, job.parts, concepts.roles().unique, job.pruner.threshold, True)

    depends = [concepts.lexicon, templates, job.parts, job.pruner.threshold]
    subject = Subject(
        lambda: (design(), AmrFraming(concepts.roles())), depends, examples, dev, "", concepts.silver
    )
    relations = train_relations(run, subject, job, job.seed)
    model = model_stage(
        run,
        job,
        [concepts.prepared.annotator, concepts.lexicon, tagger.classifier, relations.stages()],
        lambda: {
            "annotator": run.load(concepts.prepared.annotator),
            "decoder": {
                **concepts.packed(run, job),
                "tagger": packed_classifiers(run, tagger, job.keep),
                "relations": relations.packed(run, design(), job.keep),
            },
        },
    )
    scores = {"dev concept F": tagger.score, **relations.scores()}
    return conclude(run, concepts.prepared.read, model, scores, relations.notes())


RECIPE = Recipe(TurboJob, train)
