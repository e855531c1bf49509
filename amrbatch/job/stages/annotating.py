"""The stages that annotate a corpus.

Stanza's output can depend on which sentences share a batch, and an executor's batches depend on timing. So
for Stanza the corpus is first cut into blocks by position, and a block is what a worker is given.
"""

import logging
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from amrbatch.amr.preprocess import preprocess
from amrbatch.errors import AmrbatchError
from amrbatch.job.keys.amr import AmrData
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.store.records import FAILED, Record
from amrbatch.text.annotators import BUILTIN, make_annotator, stanza_content
from amrbatch.text.builtin import read_annotator
from amrbatch.text.stanza import BATCH
from amrbatch.worker.amr import Annotate, AnnotateBlock, WordsOf

logger = logging.getLogger(__name__)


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
        source = None if job.annotator == BUILTIN else Path(job.annotator)
        annotator = run.save("annotator", inputs.get("annotator"), lambda: read_annotator(source))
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
        count = read.info["count"]
        if len(failures) > max(count // 2, 1):
            reason = next(iter(failures.values()))
            raise AmrbatchError(f"stage {name} failed on {len(failures)} of {count} sentences: {reason}")
        for index, reason in failures.items():
            logger.warning("stage %s: sentence %d is set aside: %s", name, index + 1, reason)
        return {**run.fill(table, sentences()), **({"set_aside": [*failures]} if failures else {})}

    return run.stage(name, annotated, make)


def _blocks(records: Iterator[Record]) -> Iterator[Record]:
    while block := list(islice(records, BATCH)):
        yield {"records": block}
