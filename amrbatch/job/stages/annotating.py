"""The stages that annotate a corpus.

Stanza's output can depend on which sentences share a batch, and an executor's batches depend on timing. So
for Stanza the corpus is first cut into blocks by position, and a block is what a worker is given.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import islice
from typing import Any

from amrbatch.amr.preprocess import preprocess
from amrbatch.job.keys.amr import AmrData
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run, set_aside
from amrbatch.store.records import FAILED, Record
from amrbatch.text.annotators import make_annotator, stanza_content
from amrbatch.text.stanza import BATCH
from amrbatch.worker.annotating import Annotate, AnnotateBlock, WordsOf


def annotate(
    run: Run,
    job: AmrData,
    inputs: Mapping[str, str],
    read: Mapping[str, Stage],
    words_of: WordsOf = preprocess,
) -> tuple[Stage, dict[str, Stage]]:
    """The stage that holds the annotator, and `annotate.<split>` for each split that was `read`."""
    if models := job.stanza_models():
        content = stanza_content(models, inputs["annotator"])
        annotator = run.save("annotator", content, lambda: content)
    else:
        annotator = run.save("annotator", inputs.get("annotator"), job.read_annotator)
    work = cache(lambda: Annotate(make_annotator(run.load(annotator), job.stanza_dir), words_of))
    depends = annotator if words_of is preprocess else [annotator, words_of.__name__]
    return annotator, {
        split: _in_blocks(run, split, stage, depends, work)
        if models
        else run.map_or_reuse(f"annotate.{split}", stage, depends, work)
        for split, stage in read.items()
    }


def _in_blocks(run: Run, split: str, read: Stage, depends: object, work: Callable[[], Annotate]) -> Stage:
    """Its table has a record for each sentence, as with any annotator."""
    name = f"annotate.{split}"
    blocks = run.put(f"blocks.{split}", [read, BATCH], lambda: _blocks(run.records(read)))
    annotated = run.map_or_reuse(f"stanza.{split}", blocks, depends, lambda: AnnotateBlock(work()))

    def sentences() -> Iterator[Record]:
        for block, result in zip(run.records(blocks), run.records(annotated), strict=True):
            yield from [result] * len(block["records"]) if FAILED in result else result["records"]

    def make(table: str) -> dict[str, Any]:
        failures = {index: record[FAILED] for index, record in enumerate(sentences()) if FAILED in record}
        noted = set_aside(name, failures, read.info["count"])
        return run.fill(table, sentences()) | noted

    return run.stage(name, annotated, make)


def _blocks(records: Iterator[Record]) -> Iterator[Record]:
    while block := list(islice(records, BATCH)):
        yield {"records": block}
