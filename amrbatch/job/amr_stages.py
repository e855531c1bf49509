"""The stages that AMR parsers share: reading and annotating the corpus, and parsing dev and test."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.amr.corpus import Entry, iter_entries, no_graphs, warn_of_skipped
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import without_wiki
from amrbatch.amr.parser import EMPTY, Parse
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.splits import read_named
from amrbatch.errors import InputError
from amrbatch.job.amr_schema import BUILTIN, AmrJob
from amrbatch.job.folder import PREDICTIONS
from amrbatch.job.loading import load_parser
from amrbatch.job.manifest import Stage
from amrbatch.job.recipe import Outcome
from amrbatch.job.stages import Run
from amrbatch.job.training import f1_of
from amrbatch.store.files import write_whole
from amrbatch.store.models import MODEL
from amrbatch.store.records import FAILED, Record
from amrbatch.text.builtin import BuiltinAnnotator, read_annotator
from amrbatch.worker.amr import Annotate, Predict


class Prepared(NamedTuple):
    annotator: Stage
    read: dict[str, Stage]  # by split
    train: Stage  # annotated
    dev: Stage


def prepare(run: Run, job: AmrJob, inputs: Mapping[str, str]) -> Prepared:
    read = _read(run, job, inputs)
    source = None if job.annotator == BUILTIN else Path(job.annotator)
    annotator = run.save("annotator", inputs.get("annotator"), lambda: read_annotator(source))
    work = cache(lambda: Annotate(BuiltinAnnotator(run.load(annotator))))
    train, dev = (
        run.map_or_reuse(f"annotate.{split}", read[split], annotator, work) for split in ("train", "dev")
    )
    return Prepared(annotator, read, train, dev)


def _read(run: Run, job: AmrJob, inputs: Mapping[str, str]) -> dict[str, Stage]:
    def from_file(path: Path, table: str) -> dict[str, Any]:
        invalid: list[InputError] = []
        info = run.fill(
            table, _examples(iter_entries(path, on_invalid=invalid.append if job.skip_invalid else None))
        )
        if not info["count"]:
            raise invalid[0] if invalid else no_graphs(path)
        warn_of_skipped(invalid)
        return {**info, "skipped": len(invalid)}

    named = cache(lambda: read_named(job.corpus or "", skip_invalid=job.skip_invalid))

    def from_named(split: str, table: str) -> dict[str, Any]:
        entries, skipped = named().get(split, ([], 0))
        return {**run.fill(table, _examples(entries)), "skipped": skipped}

    makers: dict[str, Callable[[str], dict[str, Any]]]
    if job.corpus:
        makers = {split: partial(from_named, split) for split in ("train", "dev", "test")}
    else:
        makers = {split: partial(from_file, path) for split, path in job.split_paths().items()}
    stages = {
        split: run.stage(f"read.{split}", [inputs["corpus" if job.corpus else split], job.skip_invalid], make)
        for split, make in makers.items()
    }
    return {split: stage for split, stage in stages.items() if stage.info["count"] or split != "test"}


def _examples(entries: Iterable[Entry]) -> Iterator[Record]:
    for entry in entries:
        if not entry.sentence.strip():
            raise InputError(
                f"graph {entry.id} has no sentence; add a '# ::snt' line", entry.file, entry.line
            )
        yield Example(entry.id, entry.sentence, without_wiki(entry.graph)).pack()


def conclude(run: Run, prepared: Prepared, model: Stage, notes: list[str]) -> Outcome:
    """Parse dev and test from their sentences alone, with the model as any user would load it."""
    work = cache(lambda: Predict(load_parser(run.folder / MODEL)))
    scores = {}
    for split, read in prepared.read.items():
        if skipped := read.info["skipped"]:
            notes.append(f"malformed graphs skipped in {split}: {skipped}")
        if split != "train":
            parsed = run.map(f"parse.{split}", read, model, work)
            predictions = [*map(_or_fallback, run.records(parsed), run.records(read))]
            (run.folder / PREDICTIONS).mkdir(exist_ok=True)
            graphs = (f"{prediction['penman']}\n\n".encode() for prediction in predictions)
            write_whole(run.folder / PREDICTIONS / f"{split}.amr", *graphs)
            scores[f"{split} Smatch"] = score_stage(run, split, parsed, predictions)
            if fallbacks := sum(prediction["is_fallback"] for prediction in predictions):
                notes.append(f"fallback graphs in {split}: {fallbacks}")
    return Outcome(run.folder / MODEL, scores, [*notes, "Smatch leaves :wiki out of both graphs"], "parse")


def score_stage(run: Run, name: str, source: Stage, records: Iterable[Record]) -> float:
    """Put the F1 of the records' counts in the manifest."""
    f1: float = run.stage(f"score.{name}", source, lambda _: f1_of(list(records))).info["f1"]
    return f1


def _or_fallback(prediction: Record, read: Record) -> Record:
    if FAILED not in prediction:
        return prediction
    example = Example.unpack(read)
    penman = Parse(failure=prediction[FAILED]).penman(example.id, example.sentence)
    return {"penman": penman, "counts": score_pair(EMPTY, example.graph), "is_fallback": True}
