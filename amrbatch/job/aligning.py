"""Aligning a whole corpus, and scoring the result."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from amrbatch.amr.align.files import Aligned
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.scoring import Row, score_alignments
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.corpus import Entry, read_corpus
from amrbatch.amr.graph import without_wiki
from amrbatch.amr.parser import MAX_CHARACTERS, MAX_TOKENS
from amrbatch.amr.splits import read_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.errors import InputError
from amrbatch.job.loading import load_aligner, load_annotator
from amrbatch.job.runner.progress import Progress, Tally
from amrbatch.worker.aligning import AlignTokens
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.units import Failure, Item, run_batch

logger = logging.getLogger(__name__)

MAX_NODES = 2_000


def is_named(corpus: str) -> bool:
    """A file or a folder comes before a corpus of its name."""
    return corpus in CORPORA and not Path(corpus).exists()


def read_entries(corpus: str, skip_invalid: bool) -> list[Entry]:
    if not is_named(corpus):
        return read_corpus(corpus, skip_invalid=skip_invalid).entries
    entries = [
        entry for split in read_named(corpus, skip_invalid=skip_invalid).values() for entry in split.entries
    ]
    return sorted(entries, key=lambda entry: (entry.file, entry.line))


def fit(corpus: str, folder: Path, workers: int | None, skip_invalid: bool, progress: Progress) -> Path:
    """Fit LEAMR to a corpus in a run folder, which is returned."""
    from amrbatch.job.keys.aligner import AlignerJob
    from amrbatch.job.running import run_job

    data = {"corpus" if is_named(corpus) else "train": corpus}
    job = AlignerJob.model_validate(
        {"parser": "aligner", "workers": workers, "skip_invalid": skip_invalid, **data}
    )
    run_job(job, folder, progress=progress)
    return folder


def make_work(method: str, model: Path | None) -> AlignTokens:
    return (
        AlignTokens(*load_aligner(model)) if method == "leamr" else AlignTokens(load_annotator(model), None)
    )


def align_entries(
    entries: Sequence[Entry], work: AlignTokens, workers: int, progress: Progress
) -> list[Aligned]:
    """A graph that cannot be aligned gets no alignments, and a warning."""
    results: dict[int, Layers | Failure] = {}
    items = []
    for index, entry in enumerate(entries):
        if refusal := _refusal(entry):
            results[index] = Failure(refusal)
        else:
            items.append((index, (without_wiki(entry.graph), " ".join(tokens_of(entry)))))
    if not any(map(tokens_of, entries)):
        raise InputError("no graph has a sentence; add '# ::snt' or '# ::tok' lines", entries[0].file)
    tally = Tally("align", len(items))
    with progress.show(tally) as update:
        for index, result in _run(work, items, workers):
            results[index] = result
            tally.done += 1
            update()
    failures = [
        (entries[index], result) for index, result in sorted(results.items()) if isinstance(result, Failure)
    ]
    if failures:
        first, (reason,) = failures[0]
        place = f"graph {first.id} at {first.file}:{first.line}"
        logger.warning(
            "graphs left without alignments: %d; the first is %s: %s", len(failures), place, reason
        )
    layers = (results[index] for index in range(len(entries)))
    return [
        Aligned(entry, each if isinstance(each, Layers) else Layers())
        for entry, each in zip(entries, layers, strict=True)
    ]


def _refusal(entry: Entry) -> str | None:
    tokens = tokens_of(entry)
    if not tokens:
        return "it has no ::snt or ::tok"
    if (
        len(tokens) > MAX_TOKENS
        or sum(map(len, tokens)) > MAX_CHARACTERS
        or len(entry.graph.nodes) > MAX_NODES
    ):
        return f"it has more than {MAX_TOKENS:,} tokens, {MAX_CHARACTERS:,} characters or {MAX_NODES:,} nodes"
    return None


def _run(work: AlignTokens, items: list[Item], workers: int) -> Iterator[Item]:
    if workers == 1:
        for item in items:
            yield from run_batch(work, [item]).results
    else:
        with closing(ProcessExecutor(workers)) as executor:
            yield from executor.run(work, items)


def score(system: Sequence[Aligned], gold: Sequence[Aligned]) -> dict[str, Row]:
    """Over the graphs of `gold`, which are from the same corpus."""
    ours = {id(entry): layers for entry, layers in system}
    return score_alignments(
        (without_wiki(entry.graph), ours.get(id(entry), Layers()), layers) for entry, layers in gold
    )
