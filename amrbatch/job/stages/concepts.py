"""The stages of the AMR parsers that start from fragments: gold, lexicon, lattices, tagger."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.amr.concepts.frames import read_frames
from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.hints import Hints
from amrbatch.amr.concepts.lexicon import learn_lexicon, without_folds
from amrbatch.amr.concepts.lookup import Lookup
from amrbatch.amr.concepts.roles import Roles, learn_roles
from amrbatch.amr.concepts.tagging import LookUp, TaggingTask, words_in
from amrbatch.amr.concepts.templates import HINTED
from amrbatch.amr.preprocess import with_separators
from amrbatch.amr.word import Word
from amrbatch.errors import InputError
from amrbatch.job.keys.concepts import ConceptJob
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import Trained
from amrbatch.job.stages.online import Course, train_online
from amrbatch.job.stages.preparing import Prepared, prepare
from amrbatch.learn.mixing import Silver
from amrbatch.sdp.features import Features
from amrbatch.sdp.model import ArcParser
from amrbatch.store.models import read_model, unpacking
from amrbatch.worker.amr import FindGold

_GOLD_TIMES = 3  # that the lexicon counts a gold sentence, beside silver ones


class Concepts(NamedTuple):
    prepared: Prepared
    lexicon: Stage
    roles: Callable[[], Roles]
    train: Stage  # of lattices
    dev: Stage
    silver: Silver

    def packed(self, run: Run, job: ConceptJob) -> dict[str, Any]:
        """The content of a `FragmentDecoder`."""
        content = run.load(self.lexicon)
        templates = job.templates()["concept"]
        return {**content, "lexicon": without_folds(content["lexicon"]), "concept_templates": templates}


def prepare_concepts(run: Run, job: ConceptJob, inputs: Mapping[str, str]) -> Concepts:
    """Dev is aligned too, but only to measure the pruner and to try a parser on gold concepts."""
    prepared = prepare(run, job, inputs, with_separators)
    silver = Silver(prepared.read["train"].info.get("silver", []), job.silver.iterations)
    gold = run.map("gold.train", prepared.train, silver.ranges, lambda: FindGold(silver))
    dev = run.map("gold.dev", prepared.align("align.dev", prepared.dev), None, lambda: FindGold(None))
    depends = [gold, *(inputs.get(name) for name in ("dictionaries", "frames", *HINTED))]
    lexicon = run.save("lexicon", depends, lambda: _lexicon(run, job, gold, silver))
    content = cache(lambda: run.load(lexicon))
    look_up = cache(lambda: LookUp(Lookup(content()), Hints(content()), job.silver.least_aligned))
    return Concepts(
        prepared,
        lexicon,
        cache(lambda: Roles(content()["roles"], content()["frames"]["roles"])),
        run.map("lattices.train", gold, [lexicon, job.silver.least_aligned], look_up),
        run.map("lattices.dev", dev, lexicon, look_up),
        silver,
    )


def _lexicon(run: Run, job: ConceptJob, gold: Stage, silver: Silver) -> dict[str, Any]:
    def sentences() -> Iterator[tuple[int, Sequence[Word], Gold]]:
        for record in run.good_records(gold):
            times = _GOLD_TIMES if silver.ranges and not record["is_silver"] else 1
            yield from [(record["fold"], words_in(record), Gold.unpack(record))] * times

    semantics = {"semantic_roles": _read_semantics(job.semantic_roles)} if job.semantic_roles else {}
    frames = read_frames(job.dictionary_files(), job.frame_files())
    return {
        "lexicon": learn_lexicon(sentences()),
        "frames": frames,
        "roles": learn_roles(map(Gold.unpack, run.good_records(gold)), frames["roles"]),
        "clusters": job.word_clusters(),
        **semantics,
    }


def _read_semantics(path: Path) -> dict[str, Any]:
    content = read_model(path)
    if content.get("parser") != "sdp":
        raise InputError(
            "'semantic_roles' takes a model with 'parser: sdp', as jobs/turbo-srl.yaml gives", path
        )
    with unpacking(path):
        ArcParser(content["semantics"])  # which checks it
        return {key: content["semantics"][key] for key in ("inventory", "relations")}


def train_tagger(run: Run, job: ConceptJob, concepts: Concepts) -> tuple[TaggingTask, Trained]:
    templates = job.templates()["concept"]
    task = TaggingTask(Features(templates))
    course = Course("tagger", lambda: task, templates, concepts.train, concepts.dev, concepts.silver)
    return task, train_online(run, course, job.tagger, job.tagger.iterations, job.seed)
