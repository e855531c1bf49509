"""Read AMR corpora: a file, a folder of files, or the split folders of an LDC release."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from amrbatch.amr.blocks import MAX_GRAPH_CHARACTERS, Block, split_blocks
from amrbatch.amr.graph import Graph
from amrbatch.amr.notation import from_tree
from amrbatch.amr.sniffing import amr_lines
from amrbatch.amr.syntax import parse_tree
from amrbatch.errors import InputError
from amrbatch.text.decoding import source_name

_NOT_CORPUS_FILES = (".", "readme", "license", "licence")
_RELEASE_PATH = ("data", "amrs", "split")
_RELEASE_FOLDERS = {"train": "training", "dev": "dev", "test": "test"}

_LIKE_A_VARIABLE = re.compile(r"[a-z]{1,2}\d+|[a-z]")

logger = logging.getLogger(__name__)


class Entry(NamedTuple):
    """A graph with its sentence, and where it was read."""

    id: str  # `::id`, else the position in the corpus, from 1
    sentence: str  # `::snt`, else `::tok`, else empty
    graph: Graph
    metadata: dict[str, str]
    file: str
    line: int  # on which the graph begins
    text: str = ""  # the graph as it is written


class Corpus(NamedTuple):
    entries: list[Entry]
    skipped: int  # malformed graphs that were left out


class MalformedGraphError(InputError):
    """A mistake in one graph, which leaves the rest of its file readable."""

    def __init__(self, problem: str, file: str, line: int, graph_id: str = ""):
        super().__init__(problem, file, line)
        self.id = graph_id


def read_corpus(path: Path | str, *, skip_invalid: bool = False) -> Corpus:
    """Read a file, or the files of a folder in order of name.

    A malformed graph is an `InputError`. With `skip_invalid` it is left out and counted, with one warning
    for them all. A corpus in which no graph is left is an error either way.
    """
    invalid: list[InputError] = []
    entries = list(iter_entries(path, on_invalid=invalid.append if skip_invalid else None))
    if not entries:
        raise invalid[0] if invalid else no_graphs(path)
    warn_of_skipped(invalid)
    return Corpus(entries, len(invalid))


def iter_entries(
    path: Path | str, *, on_invalid: Callable[[InputError], None] | None = None
) -> Iterator[Entry]:
    """Stream the entries of a file or folder. A malformed graph raises, or is passed to `on_invalid`.

    A file that cannot be read, or that is not AMR at all, always raises.
    """
    for outcome in iter_outcomes(path):
        if isinstance(outcome, Entry):
            yield outcome
        elif on_invalid is None:
            raise outcome
        else:
            on_invalid(outcome)


def iter_outcomes(path: Path | str) -> Iterator[Entry | MalformedGraphError]:
    """Stream one item for each position in a corpus: its entry, or what is wrong with its graph."""
    positions = count(1)
    for file in corpus_files(Path(path)):
        yield from _read_file(file, positions)


def release_splits(folder: Path | str) -> dict[str, Path] | None:
    """The `train`, `dev` and `test` folders of an LDC release, or None if `folder` is not one.

    `folder` is the release's root, or any folder from there down to `data/amrs/split`. A release needs its
    training and dev folders; `test` is left out where there is none.
    """
    for start in range(len(_RELEASE_PATH) + 1):
        parent = Path(folder).joinpath(*_RELEASE_PATH[start:])
        found = {split: parent / name for split, name in _RELEASE_FOLDERS.items() if (parent / name).is_dir()}
        if "train" in found and "dev" in found:
            return found
    return None


def no_graphs(path: Path | str) -> InputError:
    """The error for a corpus with nothing in it."""
    return InputError("there are no graphs here; give AMR graphs in PENMAN notation", source_name(path))


def warn_of_skipped(invalid: Sequence[InputError]) -> None:
    """Log one warning for all the malformed graphs that were left out, if there were any."""
    if invalid:
        logger.warning("skipped %s; the first: %s", _counted(len(invalid), "malformed graph"), invalid[0])


def corpus_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if splits := release_splits(path):
        raise InputError(f"this is a whole release; name one of its splits, such as {splits['dev']}", path)
    files = [
        file
        for file in path.iterdir()
        # A pipe would block. A broken link is kept, to be reported.
        if (file.is_file() or not file.exists()) and not file.name.lower().startswith(_NOT_CORPUS_FILES)
    ]
    if not files:
        raise InputError("this folder has no corpus files; name the folder that holds them", path)
    return sorted(files)


def _read_file(file: Path, positions: Iterator[int]) -> Iterator[Entry | MalformedGraphError]:
    name = source_name(file)
    doubts = _Doubts()
    for block, position in zip(split_blocks(amr_lines(file)), positions, strict=False):
        graph_id = block.metadata.get("id") or str(position)
        try:
            graph, repeated_edges = _read_graph(block)
        except InputError as error:
            line = block.line + (error.line or 1) - 1
            yield MalformedGraphError(f"graph {graph_id}: {error.problem}", name, line, graph_id)
            continue
        sentence = block.metadata.get("snt") or block.metadata.get("tok", "")
        entry = Entry(graph_id, sentence, graph, block.metadata, name, block.line, "\n".join(block.lines))
        doubts.note(entry, "a repeated edge, which is kept once", repeated_edges > 0)
        doubts.note(entry, "an undefined variable, which is read as a constant", _has_undefined(graph))
        yield entry
    doubts.warn(name)


def _read_graph(block: Block) -> tuple[Graph, int]:
    if not block.lines:
        raise InputError("no graph follows this metadata; add the graph, or remove the metadata")
    if block.size > MAX_GRAPH_CHARACTERS:
        raise InputError(f"the graph has more than {MAX_GRAPH_CHARACTERS:,} characters; split it up")
    return from_tree(parse_tree(block.lines))


def _has_undefined(graph: Graph) -> bool:
    return any(variable is None and _LIKE_A_VARIABLE.fullmatch(label) for label, variable in graph.nodes)


class _Doubts:
    """What was odd but readable in one file, gathered into one warning."""

    def __init__(self) -> None:
        self._graphs: Counter[str] = Counter()
        self._first_line: dict[str, int] = {}

    def note(self, entry: Entry, doubt: str, applies: bool) -> None:
        if applies:
            self._graphs[doubt] += 1
            self._first_line.setdefault(doubt, entry.line)

    def warn(self, file: str) -> None:
        doubts = [
            f"{_counted(graphs, 'graph')} with {doubt} (first at line {self._first_line[doubt]})"
            for doubt, graphs in self._graphs.items()
        ]
        if doubts:
            logger.warning("%s: %s", file, "; ".join(doubts))


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
