"""Aligning a whole corpus, and writing and scoring the result."""

import json
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from amrbatch.amr.align.given import read_given
from amrbatch.amr.align.inline import to_isi, to_jamr
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.leamr_json import json_paths, to_json, unique_ids
from amrbatch.amr.align.page import Shown, alignment_page
from amrbatch.amr.align.scoring import Row, score_alignments
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.align.written import Written
from amrbatch.amr.corpus import Entry, read_corpus
from amrbatch.amr.graph import without_wiki
from amrbatch.amr.parser import MAX_CHARACTERS, MAX_TOKENS
from amrbatch.amr.splits import read_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.errors import InputError
from amrbatch.job.loading import load_aligner, load_annotator
from amrbatch.job.runner.progress import Progress, Tally
from amrbatch.store.files import write_whole
from amrbatch.worker.aligning import AlignTokens
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.units import Failure, Item, run_batch

logger = logging.getLogger(__name__)

MAX_NODES = 2_000


class Aligned(NamedTuple):
    entry: Entry
    layers: Layers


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
    from amrbatch.job.recipes.aligner import AlignerJob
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


def read_alignments(entries: Sequence[Entry], source: str) -> list[Aligned]:
    """Of the entries that have any. `source` is "inline", or as for `read_given`."""
    found = read_given(entries, None if source == "inline" else Path(source))
    aligned = [
        Aligned(entry, layers) for entry, layers in zip(entries, found, strict=True) if layers is not None
    ]
    if not aligned and source == "inline":
        raise InputError(
            "no graph has ~e.N or ::alignments; name the files that hold the alignments", entries[0].file
        )
    if not aligned:
        raise InputError(f"none of these alignments has the id of a graph in {entries[0].file}", source)
    return aligned


def score(system: Sequence[Aligned], gold: Sequence[Aligned]) -> dict[str, Row]:
    """Over the graphs of `gold`, which are from the same corpus."""
    ours = {id(entry): layers for entry, layers in system}
    return score_alignments(
        (without_wiki(entry.graph), ours.get(id(entry), Layers()), layers) for entry, layers in gold
    )


def output_paths(prefix: Path, layout: str) -> list[Path]:
    return (
        json_paths(prefix)
        if layout == "leamr"
        else [Path(f"{prefix}.{'html' if layout == 'html' else layout + '.amr'}")]
    )


def refuse_to_replace(entries: Sequence[Entry], prefix: Path, layout: str) -> None:
    read = {Path(entry.file).resolve() for entry in entries}
    for path in output_paths(prefix, layout):
        if path.resolve() in read:
            raise InputError("the output would replace a file of the corpus; name another prefix", path)


def write_alignments(aligned: Sequence[Aligned], prefix: Path, layout: str) -> list[Path]:
    paths = output_paths(prefix, layout)
    prefix.parent.mkdir(parents=True, exist_ok=True)
    for path, text in zip(paths, _WRITERS[layout](aligned), strict=True):
        write_whole(path, text.encode())
    return paths


def _json_texts(aligned: Sequence[Aligned]) -> Iterator[str]:
    keys = unique_ids([entry.id for entry, _ in aligned])
    if renamed := [key for key, (entry, _) in zip(keys, aligned, strict=True) if key != entry.id]:
        logger.warning("graphs that repeat an id: %d; their keys are like %s", len(renamed), renamed[0])
    lines: list[list[str]] = [[] for _ in Layers._fields]
    for key, (entry, layers) in zip(keys, aligned, strict=True):
        written = Written(entry.text)
        for own, layer in zip(lines, layers, strict=True):
            own.append(f"{json.dumps(key)}: {json.dumps(to_json(written, layer))}")
    return ("{\n" + ",\n".join(own) + "\n}\n" for own in lines)


def _inline_text(write: Callable[[Written, dict[str, str], Layers], str], aligned: Sequence[Aligned]) -> str:
    return "".join(
        write(
            Written(entry.text), {"id": entry.id, **entry.metadata, "tok": " ".join(tokens_of(entry))}, layers
        )
        + "\n\n"
        for entry, layers in aligned
    )


def _page(aligned: Sequence[Aligned]) -> str:
    shown = [
        Shown(entry.id, tokens_of(entry), without_wiki(entry.graph), layers) for entry, layers in aligned
    ]
    return "".join(alignment_page(Path(aligned[0].entry.file).name, shown))


_WRITERS: dict[str, Callable[[Sequence[Aligned]], Iterator[str] | list[str]]] = {
    "leamr": _json_texts,
    "jamr": lambda aligned: [_inline_text(to_jamr, aligned)],
    "isi": lambda aligned: [_inline_text(to_isi, aligned)],
    "html": lambda aligned: [_page(aligned)],
}
