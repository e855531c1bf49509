"""The stages that read the corpora of an AMR job."""

import hashlib
import logging
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from amrbatch.amr.align.conversion import locate_tokens
from amrbatch.amr.align.given import read_given
from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.tokens import tokens_of
from amrbatch.amr.conventions import modernised
from amrbatch.amr.corpus import Corpus, Entry, iter_entries, no_graphs, warn_of_skipped
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import without_wiki
from amrbatch.amr.splits import read_named
from amrbatch.data.catalogue import SPLITS
from amrbatch.errors import InputError
from amrbatch.job.keys.corpora import Given, WeightedCorpus
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.store.records import Record

logger = logging.getLogger(__name__)


_WIDEST_GAP = 2  # from one token of a span to the next, as over a hyphen


def read_corpora(
    run: Run,
    corpora: Mapping[str, WeightedCorpus],
    checksums: Mapping[str, str],
    skip_invalid: bool,
    *,
    splits: Sequence[str] = SPLITS,
    given: Given | None = None,
) -> dict[str, Stage]:
    """A table for each split that has any sentences. `corpora` are by the prefix of their `checksums`."""
    named = cache(partial(read_named, skip_invalid=skip_invalid))
    stages = {}
    for split in splits:
        alignments = given if split == "train" else None
        depends: list[object] = [
            [
                checksums.get(f"{prefix}corpus") or checksums.get(f"{prefix}{split}"),
                split == "train" and each.weight,
                *(each.treatment().items() if split == "train" else ()),
            ]
            for prefix, each in corpora.items()
        ]
        depends += [["given", checksums.get("alignments")]] if alignments else []
        reader = _SplitReader(split, list(corpora.values()), named, skip_invalid, alignments)
        stages[split] = run.stage(f"read.{split}", [depends, skip_invalid], partial(reader.fill, run))
        if not stages[split].info["count"] and split != "test":
            raise InputError(
                f"this job has no {split} sentences; name a corpus that has some, or a {split} file"
            )
    return {split: stage for split, stage in stages.items() if stage.info["count"]}


class _SplitReader:
    def __init__(
        self,
        split: str,
        corpora: Sequence[WeightedCorpus],
        named: Callable[[str], Mapping[str, Corpus]],
        skip_invalid: bool,
        given: Given | None,
    ) -> None:
        self._given = given
        self._split = split
        self._corpora = corpora
        self._named = named
        self._skip_invalid = skip_invalid
        self._skipped = 0
        self._parts: list[tuple[str, int]] = []  # each corpus that has sentences here, and how many
        self._silver: list[tuple[int, int]] = []  # ranges of records

    def fill(self, run: Run, table: str) -> dict[str, Any]:
        filled = run.fill(table, self._records())
        return {**filled, "skipped": self._skipped, "corpora": self._parts, "silver": self._silver}

    def _records(self) -> Iterator[Record]:
        for corpus in self._corpora:
            records = self._examples(corpus)
            count = 0
            for record in _weighted(_treated(records, corpus), corpus) if self._split == "train" else records:
                count += 1
                yield record
            if count and corpus.silver:
                start = sum(size for _, size in self._parts)
                self._silver.append((start, start + count))
            if count:
                self._parts.append((corpus.label(self._split), count))

    def _examples(self, corpus: WeightedCorpus) -> Iterator[Record]:
        if self._given is None:
            return (_example(entry).pack() for entry in self._entries(corpus))
        entries = list(self._entries(corpus))
        alignments = read_given(entries, self._given.source)
        if missing := alignments.count(None):
            where = corpus.label(self._split)
            if missing == len(entries) and len(self._corpora) == 1:
                cure = "give it ~e.N or ::alignments, or name files that have its ids with 'alignments'"
                raise InputError(f"'aligner: given' finds no alignments for {where}; {cure}")
            logger.warning("%d graphs of %s have no alignments; the rules align them", missing, where)
        return map(_aligned_example, entries, alignments)

    def _entries(self, corpus: WeightedCorpus) -> Iterable[Entry]:
        if paths := corpus.paths():
            return self._stream(paths[self._split]) if self._split in paths else ()
        entries, skipped = self._named(corpus.corpus or "").get(self._split, ([], 0))
        self._skipped += skipped
        return entries

    def _stream(self, path: Path) -> Iterator[Entry]:
        invalid: list[InputError] = []
        entry = None
        for entry in iter_entries(path, on_invalid=invalid.append if self._skip_invalid else None):
            yield entry
        if entry is None:
            raise invalid[0] if invalid else no_graphs(path)
        warn_of_skipped(invalid)
        self._skipped += len(invalid)


def _share(count: int, weight: float) -> int:
    """A weight of 0.25 takes every fourth."""
    return math.floor(count * weight + 1e-9)


def _weighted(records: Iterable[Record], corpus: WeightedCorpus) -> Iterator[Record]:
    """Each as often as the weight says, with the corpus's share of them uncased."""
    count = 0
    for position, record in enumerate(records, 1):
        while count < _share(position, corpus.weight):
            count += 1
            is_uncased = _share(count, corpus.uncased) > _share(count - 1, corpus.uncased)
            yield {**record, "sentence": _uncased(record["sentence"])} if is_uncased else record


def _treated(records: Iterable[Record], corpus: WeightedCorpus) -> Iterator[Record]:
    """Given alignments count the nodes as they were, so their graphs stay."""
    seen: set[bytes] = set()
    for record in records:
        if corpus.silver:
            digest = hashlib.sha256(record["sentence"].encode(errors="replace")).digest()[:8]
            if digest in seen:
                continue
            seen.add(digest)
        is_converted = corpus.convert and not record.get("given")
        yield {**record, "graph": modernised(record["graph"])} if is_converted else record


def _uncased(sentence: str) -> str:
    """
    >>> _uncased("Is Oslo big ?")
    'is oslo big'
    """
    lower = sentence.lower()
    return (lower.rstrip(".?! ") or lower) if len(lower) == len(sentence) else sentence


def _aligned_example(entry: Entry, layers: Layers | None) -> Record:
    """The annotator will make its own tokens, so each subgraph is given with its characters."""
    if layers is None:
        return {**_example(entry).pack(), "given": None}
    places = locate_tokens(tokens_of(entry), entry.sentence)
    given = []
    for _, tokens, nodes, _ in layers.subgraphs:
        # ISI aligns a node to each of its mentions. The first stands for all.
        last = next((token for token, after in pairwise(tokens) if after > token + _WIDEST_GAP), tokens[-1])
        given.append(((places[tokens[0]][0], places[last][1]), nodes))
    return {**_example(entry).pack(), "given": given}


def _example(entry: Entry) -> Example:
    if not entry.sentence.strip():
        raise InputError(f"graph {entry.id} has no sentence; add a '# ::snt' line", entry.file, entry.line)
    return Example(entry.id, entry.sentence, without_wiki(entry.graph))
