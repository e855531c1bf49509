"""The job of a task that the user has written: read, Algorithm 2, model, test."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

import msgpack

from amrbatch.errors import InputError
from amrbatch.job.keys.custom import CustomJob
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import packed_classifiers
from amrbatch.job.stages.scoring import f1_of_table
from amrbatch.job.stages.starting import start_stage, starting_model
from amrbatch.job.stages.training import Lesson, train_policy
from amrbatch.learn.mixture import Classifiers, unpack_classifiers
from amrbatch.store.models import MODEL, read_model, unpacking
from amrbatch.store.records import Record
from amrbatch.text.decoding import read_text
from amrbatch.worker.custom import CustomTask, TaskSource
from amrbatch.worker.training import Evaluate

CUSTOM = "custom"


def train(run: Run, job: CustomJob, inputs: Mapping[str, str]) -> Outcome:
    file, _, name = job.task.rpartition(":")
    task = CustomTask(TaskSource(Path(file), name, read_text(file)))
    code = [inputs["task"], name]
    read = {
        split: run.put(f"read.{split}", [code, inputs[split]], partial(_examples, task, path))
        for split, path in job.splits().items()
    }
    start = start_stage(run, job, starting_model(job, CUSTOM), inputs)
    lesson = Lesson(lambda: task, code, read["train"], read["dev"], start)
    best = train_policy(run, lesson, job, job.seed)
    model_stage(
        run, job, best.parts, lambda: {"decoder": {"weights": packed_classifiers(run, best, job.keep)}}
    )
    scores = {}
    for split in [split for split in read if split != "train"]:
        evaluated = run.map(
            f"evaluate.{split}",
            read[split],
            [code, best.parts, job.keep],
            lambda: Evaluate(task, load_classifiers_of(run.folder / MODEL)),
        )
        scores[f"{split} score"] = f1_of_table(run, evaluated)["f1"]
    use = f"{name}().load({str(run.folder)!r}) gives a function from an input to its final state"
    return Outcome(run.folder / MODEL, scores, [f"best iteration on dev: {best.iteration}", use], None)


def _examples(task: CustomTask, path: Path) -> Iterator[Record]:
    count = 0
    for count, example in enumerate(task.read(path), 1):
        try:
            msgpack.unpackb(msgpack.packb(example))
        except (TypeError, ValueError, OverflowError) as error:
            cure = "use numbers, strings, lists, and dicts whose keys are strings"
            raise InputError(f"example {count} cannot be stored ({error}); {cure}", path) from None
        yield example
    if not count:
        raise InputError("the task reads no example from this", path)


def load_classifiers_of(path: Path) -> Classifiers:
    """Of a model file or a run folder."""
    content = read_model(path)
    if content.get("parser") != CUSTOM:
        raise InputError("this is not the model of a custom task", path)
    with unpacking(path):
        return unpack_classifiers(content["decoder"]["weights"])


RECIPE = Recipe(CustomJob, train)
