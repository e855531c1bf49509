"""The job of semantic dependencies: read, annotate, inventory, pruner, MIRA, model, parse."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.errors import InputError
from amrbatch.job.keys.sdp import SdpJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.folder import write_predictions
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.relations import Relations, Subject, train_relations
from amrbatch.sdp.files import format_graph, format_of, opening, read_graphs
from amrbatch.sdp.graphs import SemanticGraph
from amrbatch.sdp.inventory import Inventory, learn_inventory
from amrbatch.sdp.model import Preparer, SemanticParser
from amrbatch.sdp.propbank import Propositions, read_propbank, with_roles
from amrbatch.sdp.relations import Design
from amrbatch.sdp.scoring import agreement, summarise
from amrbatch.sdp.templates import FEATURE_SETS, expand
from amrbatch.store.models import MODEL
from amrbatch.store.records import FAILED, Record
from amrbatch.text.builtin import BuiltinAnnotator, read_annotator
from amrbatch.worker.sdp import PredictGraph, Prepare

_Parsed = list[SemanticGraph | None]


class _Fitted(NamedTuple):
    relations: Relations
    content: Callable[[], dict[str, Any]]  # of a `SemanticParser`
    stages: list[Stage]


def train(run: Run, job: SdpJob, inputs: Mapping[str, str]) -> Outcome:
    layout = "sdp" if "propbank" in inputs else format_of(job.splits()["train"]) or "sdp"
    read = _read_splits(run, job, inputs)
    saved = run.save("annotator", inputs.get("annotator"), lambda: read_annotator(job.annotator))
    annotator = cache(lambda: BuiltinAnnotator(run.load(saved)))
    annotated = {
        split: run.map_or_reuse(
            f"annotate.{split}",
            stage,
            [saved, job.annotation],
            lambda: Prepare(Preparer(annotator(), trusts_file=job.annotation == "given")),
        )
        for split, stage in read.items()
    }

    def parse(name: str, source: Stage, fitted: _Fitted) -> _Parsed:
        parsed = run.map(
            f"parse.{name}",
            source,
            fitted.stages,
            lambda: PredictGraph(SemanticParser(annotator(), {**fitted.content(), "format": layout})),
        )
        return [None if FAILED in record else SemanticGraph.unpack(record) for record in run.records(parsed)]

    scores: dict[str, float] = {}
    if job.folds:
        held_out = _cross_validate(run, job, annotated["train"], parse)
        scores |= _conclude(run, "cross-validated", held_out, read["train"], layout)
    fitted = _fit(run, job, annotated["train"], annotated.get("dev"))
    model_stage(
        run,
        job,
        [saved, fitted.stages],
        lambda: {"annotator": run.load(saved), "semantics": {**fitted.content(), "format": layout}},
    )
    for split in [split for split in read if split != "train"]:
        scores |= _conclude(run, split, parse(split, annotated[split], fitted), read[split], layout)
    unmatched = {split: stage.info["unmatched"] for split, stage in read.items() if stage.info["unmatched"]}
    notes = [
        f"sentences of {split} that PropBank does not match: {count}" for split, count in unmatched.items()
    ]
    return Outcome(
        run.folder / MODEL, fitted.relations.scores() | scores, fitted.relations.notes() + notes, "parse"
    )


def _read_splits(run: Run, job: SdpJob, inputs: Mapping[str, str]) -> dict[str, Stage]:
    roles = cache(lambda: read_propbank(job.role_files())) if "propbank" in inputs else None
    return {
        split: run.stage(
            f"read.{split}", [inputs[split], inputs.get("propbank")], partial(_read, run, path, roles)
        )
        for split, path in job.splits().items()
    }


def _read(run: Run, path: Path, roles: Callable[[], Propositions] | None, table: str) -> dict[str, Any]:
    counts = {"unmatched": 0, "arcs": 0}

    def records() -> Iterator[Record]:
        for graph in with_roles(read_graphs(path), roles()) if roles else read_graphs(path):
            if graph is None:
                counts["unmatched"] += 1
            else:
                counts["arcs"] += len(graph.arcs)
                yield graph.pack()

    info = run.fill(table, records())
    if not counts["arcs"]:
        problem = (
            "PropBank has roles for none of these sentences" if roles else "these sentences have no arcs"
        )
        raise InputError(f"{problem}; name a file of annotated graphs", path)
    return info | counts


def _fit(run: Run, job: SdpJob, examples: Stage, dev: Stage | None, prefix: str = "") -> _Fitted:
    inventory = run.save(
        f"{prefix}inventory",
        [examples, job.parts],
        lambda: learn_inventory(map(SemanticGraph.unpack, run.good_records(examples)), job.parts),
    )
    templates = expand(job.features, FEATURE_SETS, syntax=job.syntax)

    def design() -> Design:
        return Design(templates, job.parts, run.load(inventory)["unique"], job.pruner.threshold, False)

    subject = Subject(
        lambda: (design(), Inventory(run.load(inventory))),
        [inventory, templates, job.pruner.threshold],
        examples,
        dev,
        prefix,
    )
    relations = train_relations(run, subject, job, job.seed)

    def content() -> dict[str, Any]:
        packed = relations.packed(run, design(), job.keep)
        return {"annotation": job.annotation, "inventory": run.load(inventory), "relations": packed}

    return _Fitted(relations, content, [inventory, *relations.stages()])


def _cross_validate(
    run: Run, job: SdpJob, examples: Stage, parse: Callable[[str, Stage, _Fitted], _Parsed]
) -> _Parsed:
    """Each sentence as parsed by a model of the other folds. A fold is a run of neighbouring sentences."""
    count, folds = examples.info["count"], job.folds or 1
    if count < folds:
        raise InputError(f"{count} training sentences cannot make {folds} folds; lower 'folds'")

    def part(fold: int, *, is_held: bool) -> Iterator[Record]:
        numbered = enumerate(run.records(examples))
        return (record for index, record in numbered if (index * folds // count == fold) == is_held)

    parsed: _Parsed = []
    for fold in range(folds):
        name = f"fold{fold + 1}"
        rest = run.put(f"{name}-train", [examples, folds], partial(part, fold, is_held=False))
        held = run.put(f"{name}-held", [examples, folds], partial(part, fold, is_held=True))
        parsed += parse(name, held, _fit(run, job, rest, None, f"{name}-"))
    return parsed


def _conclude(run: Run, name: str, parsed: _Parsed, read: Stage, layout: str) -> dict[str, float]:
    """Write the predictions, and score them. A sentence that was set aside has no arcs."""
    golds = list(map(SemanticGraph.unpack, run.records(read)))
    graphs = [
        graph or SemanticGraph(gold.id, gold.sentence) for graph, gold in zip(parsed, golds, strict=True)
    ]
    texts = [opening(layout), *(format_graph(graph, layout) for graph in graphs)]
    write_predictions(run.folder, f"{name}.{layout}", texts)
    summary = summarise(map(agreement, graphs, golds))
    return {f"{name} {kind} F": scores["f1"] for kind, scores in summary.items() if scores["gold"]}


RECIPE = Recipe(SdpJob, train)
