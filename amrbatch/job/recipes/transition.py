"""The job of the transition parser: read, annotate, align, lexicon, Algorithm 2, reentrancy, model, parse."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from amrbatch.amr.transition.lexicon import Lexicon, Sighting, extend_lexicon, learn_lexicon
from amrbatch.amr.transition.model import checked_lexicon, unpack_task
from amrbatch.amr.transition.reentrancy.linker import pack_linker, unpack_linker
from amrbatch.amr.transition.reentrancy.questions import VERSION
from amrbatch.amr.transition.reentrancy.training import EPOCHS, Marked, MarkTree, learn
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.transition.templates import expand
from amrbatch.job.keys.transition import TransitionJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import load_classifiers, packed_classifiers
from amrbatch.job.stages.concluding import conclude
from amrbatch.job.stages.preparing import prepare
from amrbatch.job.stages.scoring import score_stage
from amrbatch.job.stages.starting import StartingModel, start_stage, starting_model
from amrbatch.job.stages.training import Lesson, train_policy
from amrbatch.learn.hashing import derive_seed, permutation
from amrbatch.learn.mixture import pack_classifiers
from amrbatch.learn.packing import pack_weights
from amrbatch.worker.amr import FollowExpert, see_labels

_RELEASE_EVERY = 4096  # records, so that memory does not grow with the cache


def train(run: Run, job: TransitionJob, inputs: Mapping[str, str]) -> Outcome:
    prepared = prepare(run, job, inputs)
    aligned = prepared.train
    first_pass = run.map("first-pass", aligned, None, lambda: see_labels)
    old = starting_model(job, job.parser)
    start = start_stage(run, job, old, inputs)
    depends = [first_pass, expand(job.features), inputs.get("clusters"), inputs.get("start_from")]
    lexicon = run.save(
        "lexicon", depends, lambda: _design(job, old, learn_lexicon(_sightings(run, first_pass)))
    )

    @cache
    def task() -> TransitionTask:
        made = unpack_task(run.load(lexicon))
        made.loss = job.loss
        return made

    followed = run.map("expert", aligned, lexicon, lambda: FollowExpert(task()))
    expert = score_stage(run, "expert", followed, run.good_records(followed))

    best = train_policy(run, Lesson(task, [lexicon, job.loss], aligned, prepared.dev, start), job, job.seed)
    notes = [f"best iteration on dev: {best.iteration}"]
    linker = None
    if job.reentrancy:
        marked = run.map(
            "reentrancy.train",
            aligned,
            [lexicon, best.parts, VERSION],
            lambda: MarkTree(task(), load_classifiers(run, best.parts)),
        )
        depends = [marked, job.seed, inputs.get("start_from")]
        linker = run.save("reentrancy", depends, lambda: _learn_links(run, old, marked, job.seed))
        notes.append(f"its trees, without reentrant edges, score {best.score:.4f}")

    def content() -> dict[str, Any]:
        decoder = {**run.load(lexicon), "weights": packed_classifiers(run, best, job.keep)}
        if linker:
            decoder["reentrancy"] = pack_linker(pack_classifiers([(run.load(linker), 1.0)], job.keep))
        return {"annotator": run.load(prepared.annotator), "decoder": decoder}

    model = model_stage(run, job, [prepared.annotator, lexicon, best.parts, *filter(None, [linker])], content)
    return conclude(run, prepared.read, model, {"the expert's train Smatch": expert}, notes)


def _sightings(run: Run, first_pass: Stage) -> Iterator[Sighting]:
    for record in run.good_records(first_pass):
        yield from map(Sighting._make, record["sightings"])


def _learn_links(run: Run, old: StartingModel | None, marked: Stage, seed: int) -> dict[str, Any]:
    """The reentrancy classifier. It goes on from that of the model which the job starts from, if any."""
    start = None
    if old:
        with old.decoder() as decoder:
            start = unpack_linker(decoder)
    return pack_weights(learn(_shuffled(run, marked, seed), start))


def _shuffled(run: Run, marked: Stage, seed: int) -> Iterator[list[Marked]]:
    count = marked.info["count"]
    with run.tracking("reentrancy", EPOCHS * count) as advance:
        for epoch in range(EPOCHS):
            for step, index in enumerate(permutation(count, derive_seed(seed, epoch)).tolist()):
                yield run.record(marked, index).get("questions", [])  # none, if it was set aside
                advance(1)
                if step % _RELEASE_EVERY == 0:
                    run.cache.release()


def _design(job: TransitionJob, old: StartingModel | None, lexicon: Lexicon) -> dict[str, Any]:
    """All of the decoder but its weights. It takes in that of the model which the job starts from."""
    templates = expand(job.features)
    clusters = job.word_clusters()
    if old:
        with old.decoder() as decoder:
            unpack_task(decoder)  # which checks all that is taken from it
        lexicon = extend_lexicon(checked_lexicon(decoder["lexicon"]), lexicon)
        templates, clusters = expand([*decoder["templates"], *templates]), clusters or decoder["clusters"]
    return {"lexicon": lexicon.pack(), "templates": templates, "clusters": clusters}


RECIPE = Recipe(TransitionJob, train)
