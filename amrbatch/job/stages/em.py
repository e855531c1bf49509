"""Fitting LEAMR by EM, layer by layer, as stages of a run.

leamr.items, leamr.cooccurrence   what is in each sentence, and how often together
expect.LAYER.n                    workers align every sentence with the parameters so far
maximise.LAYER.n                  the parameters that those alignments give
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby
from typing import Any

from amrbatch.amr.align.leamr.aligner import LAYERS, VERSION, Leamr
from amrbatch.amr.align.leamr.cooccurrence import count_cooccurrence
from amrbatch.amr.align.leamr.parameters import Events, estimate
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.store.records import Record
from amrbatch.worker.aligning import Expect, see_items

Fitted = dict[str, Stage]
"""The stage that holds each part of the content of `Leamr`."""


def fit_leamr(run: Run, annotated: Stage, iterations: Mapping[str, int]) -> Fitted:
    """`iterations` has the layers to fit, from the first on."""
    items = run.map("leamr.items", annotated, VERSION, lambda: see_items)
    fitted = {
        "cooccurrence": run.save(
            "leamr.cooccurrence", items, lambda: count_cooccurrence(partial(_each_once, run, items, "items"))
        )
    }
    source = annotated
    for layer, count in iterations.items():
        fitted[layer] = run.save(f"maximise.{layer}.0", VERSION, partial(estimate, (), LAYERS[layer]))
        tables = []
        for iteration in range(1, count + 1):
            work = partial(_expect, run, layer, dict(fitted))
            tables.append(run.map(f"expect.{layer}.{iteration}", source, fitted, work))
            fitted[layer] = run.save(
                f"maximise.{layer}.{iteration}", tables[-1], partial(_maximise, run, layer, tables[-1])
            )
        source = tables.pop()
        for table in tables:
            run.discard(table)
    return fitted


def content_of(run: Run, fitted: Fitted) -> dict[str, Any]:
    return {"version": VERSION, **{name: run.load(stage) for name, stage in fitted.items()}}


def _expect(run: Run, layer: str, fitted: Fitted) -> Expect:
    return Expect(Leamr(content_of(run, fitted)), layer)


def _maximise(run: Run, layer: str, expected: Stage) -> dict[str, Any]:
    return estimate(map(Events._make, _each_once(run, expected, "events")), LAYERS[layer])


def _each_once(run: Run, stage: Stage, field: str) -> Iterator[Any]:
    """A corpus's weight repeats its sentences, which must not pass for confirmation."""

    def identity(record: Record) -> tuple[str, Any]:
        return record["id"], record[field]

    return (value for (_, value), _ in groupby(run.good_records(stage), identity))
