"""The stages that annotate a corpus.

Stanza's output can depend on which sentences share a batch, and an executor's batches depend on timing. So
for Stanza the corpus is first cut into blocks by position, and a block is what a worker is given.
"""

import logging
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from amrbatch.errors import AmrbatchError
from amrbatch.job.manifest import Stage
from amrbatch.job.stages import Run
from amrbatch.store.records import FAILED, Record
from amrbatch.text.annotators import make_annotator
from amrbatch.text.stanza import BATCH
from amrbatch.worker.amr import AnnotateBlock

logger = logging.getLogger(__name__)


def annotate_in_blocks(run: Run, split: str, read: Stage, annotator: Stage, stanza_dir: Path | None) -> Stage:
    """The stage `annotate.<split>`, which has a record for each sentence, as with any annotator."""
    name = f"annotate.{split}"
    blocks = run.put(f"blocks.{split}", [read, BATCH], lambda: _blocks(run.records(read)))
    annotated = run.map_or_reuse(
        f"stanza.{split}",
        blocks,
        annotator,
        lambda: AnnotateBlock(make_annotator(run.load(annotator), stanza_dir)),
    )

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
