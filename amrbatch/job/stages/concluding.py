"""The last stages of every AMR parser: parsing dev and test, and scoring them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from amrbatch.amr.examples import Example
from amrbatch.amr.parser import EMPTY, Parse
from amrbatch.amr.smatch import score_pair
from amrbatch.job.loading import load_parser
from amrbatch.job.recipe import Outcome
from amrbatch.job.runner.folder import write_predictions
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.scoring import f1_of, score_stage
from amrbatch.store.models import MODEL
from amrbatch.store.records import FAILED, Record
from amrbatch.worker.amr import Predict


def conclude(
    run: Run, splits: Mapping[str, Stage], model: Stage, scores: Mapping[str, float], notes: Sequence[str]
) -> Outcome:
    """Parse dev and test from their sentences alone, with the model as any user would load it.

    The outcome begins with the recipe's own `scores` and `notes`.
    """
    work = cache(lambda: Predict(load_parser(run.folder / MODEL)))
    scores, notes = dict(scores), list(notes)
    for split, read in splits.items():
        if skipped := read.info["skipped"]:
            notes.append(f"malformed graphs skipped in {split}: {skipped}")
        if split != "train":
            parsed = run.map(f"parse.{split}", read, model, work)
            predictions = [*map(_or_fallback, run.records(parsed), run.records(read))]
            write_predictions(run.folder, f"{split}.amr", (f"{each['penman']}\n\n" for each in predictions))
            scores[f"{split} Smatch"] = score_stage(run, split, parsed, predictions)
            if len(read.info["corpora"]) > 1:
                scores |= {f"{split} Smatch, {name}": f1 for name, f1 in _by_corpus(read, predictions)}
            if fallbacks := sum(prediction["is_fallback"] for prediction in predictions):
                notes.append(f"fallback graphs in {split}: {fallbacks}")
    return Outcome(run.folder / MODEL, scores, [*notes, "Smatch leaves :wiki out of both graphs"], "parse")


def _by_corpus(read: Stage, predictions: Sequence[Record]) -> Iterator[tuple[str, float]]:
    """Files in different folders may have one name. The second of them is `dev.amr (2)`."""
    start = 0
    uses: Counter[str] = Counter()
    for name, count in read.info["corpora"]:
        uses[name] += 1
        label = name if uses[name] == 1 else f"{name} ({uses[name]})"
        yield label, f1_of(predictions[start : start + count])["f1"]
        start += count


def _or_fallback(prediction: Record, read: Record) -> Record:
    if FAILED not in prediction:
        return prediction
    example = Example.unpack(read)
    penman = Parse(failure=prediction[FAILED]).penman(example.id, example.sentence)
    return {"penman": penman, "counts": score_pair(EMPTY, example.graph), "is_fallback": True}
