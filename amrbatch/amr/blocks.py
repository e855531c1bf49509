"""Cut the lines of an AMR file into blocks: one for each graph, with the metadata above it.

The cuts do not depend on a graph being well formed. A broken graph is one block and leaves its neighbours
whole, so that positions in two files still correspond.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from amrbatch.amr.syntax import open_brackets

MAX_GRAPH_CHARACTERS = 2**22

_METADATA_LINE = re.compile(r"#+\s*(?=::\S)")
_KEY = re.compile(r"(?<!\S)::([^\s:]\S*)")
_ENDS_IN_ROLE = re.compile(r'(?<!\S):[^\s()":]++\s*+$')
_SENTENCE_KEYS = ("snt", "tok")


@dataclass
class Block:
    line: int = 0  # of the graph's first line, or of the last metadata line where there is no graph
    metadata: dict[str, str] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    depth: int = 0  # brackets left open
    indentation: int = 0  # of the first line
    size: int = 0  # in characters; past MAX_GRAPH_CHARACTERS, lines are no longer kept

    def add(self, line: str, number: int) -> None:
        if not self.lines:
            self.line, self.indentation = number, _indentation(line)
        self.depth += open_brackets(line)
        # Blank lines and comments inside a graph keep their places, so that errors name the right line.
        gap = number - self.line - len(self.lines)
        self.size += gap + len(line) + 1
        if self.size > MAX_GRAPH_CHARACTERS:
            self.lines = [line]  # the last one tells whether the next goes on from it
        else:
            self.lines += [*[""] * gap, line]


def split_blocks(lines: Iterable[str]) -> Iterator[Block]:
    """Yield each graph's lines and metadata. A sentence that has no graph gives a block with no lines.

    >>> [(block.line, block.metadata) for block in split_blocks(["# ::id a", "(c / cat)", "(d / dog)"])]
    [(2, {'id': 'a'}), (3, {})]
    """
    block = Block()
    after_blank = False
    for number, line in enumerate(lines, 1):
        text = line.lstrip()
        if not text:
            after_blank = True
        elif marker := _METADATA_LINE.match(text):
            metadata = _parse_metadata(text[marker.end() :])
            if block.lines or _describes_another(block, metadata, after_blank):
                yield block
                block = Block()
            block.metadata |= metadata
            block.line = number
            after_blank = False
        elif not text.startswith("#"):
            if block.lines and not _continues(block, line, after_blank):
                yield block
                block = Block()
            block.add(line, number)
            after_blank = False
    if block.lines or any(key in block.metadata for key in ("id", *_SENTENCE_KEYS)):
        yield block


def _parse_metadata(text: str) -> dict[str, str]:
    """Read `::key value ::key value`. A sentence runs to the end of its line, since it may hold `::`."""
    metadata = {}
    key = _KEY.search(text)
    while key:
        following = None if key[1] in _SENTENCE_KEYS else _KEY.search(text, key.end())
        metadata[key[1]] = text[key.end() : following.start() if following else None].strip()
        key = following
    return metadata


def _describes_another(block: Block, metadata: dict[str, str], after_blank: bool) -> bool:
    repeated = block.metadata.keys() & metadata.keys()
    return "id" in repeated or (after_blank and not repeated.isdisjoint(_SENTENCE_KEYS))


def _continues(block: Block, line: str, after_blank: bool) -> bool:
    first = line.lstrip()[0]
    if first in ":)":
        return True
    if first != "(":
        return not after_blank
    if block.depth <= 0:
        return False
    if _indentation(line) > block.indentation:
        return True
    return not after_blank and _ENDS_IN_ROLE.search(block.lines[-1]) is not None


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())
