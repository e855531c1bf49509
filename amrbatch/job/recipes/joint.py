"""The job of the joint parser: lattices, the oracle, the max-violation perceptron, model, parse."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from amrbatch.amr.joint.parsing import JointDesign
from amrbatch.amr.joint.task import FixPath, FollowOracle, JointTask, give_gold_concepts
from amrbatch.job.keys.concepts import JointJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import load_weights, packed_classifiers
from amrbatch.job.stages.concepts import prepare_concepts, train_tagger
from amrbatch.job.stages.concluding import conclude
from amrbatch.job.stages.online import Course, train_online
from amrbatch.job.stages.scoring import score_stage
from amrbatch.sdp.features import Features
from amrbatch.worker.training import Evaluate


def train(run: Run, job: JointJob, inputs: Mapping[str, str]) -> Outcome:
    concepts = prepare_concepts(run, job, inputs)
    followed = run.map("oracle", concepts.train, None, lambda: FollowOracle(concepts.roles()))
    scores = {"the oracle's F on train": score_stage(run, "oracle", followed, run.good_records(followed))}
    templates = job.templates()

    def task() -> JointTask:
        design = JointDesign(
            concepts.roles(), Features(templates["concept"]), Features(templates["arc"]), job.beam
        )
        return JointTask(design, job.update == "early")

    examples, dev, tagger = concepts.train, concepts.dev, None
    if job.mode != "joint":
        tagging, tagger = train_tagger(run, job, concepts)

        def fix(*, is_training: bool) -> FixPath:
            return FixPath(tagging, load_weights(run, tagger), is_training)

        dev = run.map("concepts.dev", dev, tagger.classifier, partial(fix, is_training=False))
        if job.mode == "pipeline":
            examples = run.map("concepts.train", examples, tagger.classifier, partial(fix, is_training=True))
        else:
            examples = run.map("concepts.train", examples, job.mode, lambda: give_gold_concepts)
    course = Course("", task, [templates, job.beam, job.update], examples, dev, concepts.silver)
    best = train_online(run, course, job.learner, job.iterations, job.seed)
    if job.mode == "gold-concepts":
        given = run.map("gold-concepts.dev", concepts.dev, None, lambda: give_gold_concepts)
        tried = run.map(
            "relations.dev", given, best.classifier, lambda: Evaluate(task(), load_weights(run, best))
        )
        scores["dev Smatch, given the gold concepts"] = score_stage(
            run, "relations", tried, run.good_records(tried)
        )

    def content() -> dict[str, Any]:
        decoder = {**concepts.packed(run, job), "edge_templates": templates["arc"], "beam": job.beam}
        decoder["weights"] = packed_classifiers(run, best, job.keep)
        if tagger is not None:
            decoder["tagger"] = packed_classifiers(run, tagger, job.keep)
        return {"annotator": run.load(concepts.prepared.annotator), "decoder": decoder}

    depends = [concepts.prepared.annotator, concepts.lexicon, best.classifier, tagger and tagger.classifier]
    model = model_stage(run, job, depends, content)
    return conclude(run, concepts.prepared.read, model, scores, [f"best iteration on dev: {best.iteration}"])


RECIPE = Recipe(JointJob, train)
