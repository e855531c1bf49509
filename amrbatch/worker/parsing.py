"""Parsing a stream of batches, here or on workers, with the results in the order of the input."""

from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple, Protocol

from amrbatch.amr.formats import Format
from amrbatch.amr.parser import Parse, Parser
from amrbatch.amr.sources import Input
from amrbatch.text.sentence import Annotator
from amrbatch.worker.arrivals import Arrivals
from amrbatch.worker.units import Failure, Item

BATCHES_AHEAD = 16  # for each worker: how far the others may get past one that is slow
TIMEOUT = 120.0
_BATCH_SECONDS = 0.05  # nothing is committed, and the input may end at any time with one worker still busy


class Piece(NamedTuple):
    """One sentence's part of the output."""

    content: bytes
    failure: str | None


Parsed = tuple[list[Input], list[Piece]]


class ParseWork(Protocol):
    """The work unit. It also writes the graphs out, which leaves the parent little to do."""

    @property
    def annotator(self) -> Annotator: ...

    @property
    def opening(self) -> bytes:
        """What comes before the first piece."""
        ...

    def __call__(self, index: int, batch: list[Input]) -> list[Piece]: ...

    def failed(self, item: Input, reason: str) -> Piece: ...


class ParseBatch:
    """The `ParseWork` of AMR."""

    opening = b""

    def __init__(self, parser: Parser, output: Format) -> None:
        self.annotator = parser.annotator
        self._parser = parser
        self._format = output

    def __call__(self, index: int, batch: list[Input]) -> list[Piece]:
        plain = iter(self._parser.parse_batch([item.text for item in batch if item.annotated is None]))
        annotated = iter(self._parser.parse_annotated([item.annotated for item in batch if item.annotated]))
        return [self.piece(item, next(annotated if item.annotated else plain)) for item in batch]

    def failed(self, item: Input, reason: str) -> Piece:
        return self.piece(item, Parse(failure=reason))

    def piece(self, item: Input, parse: Parse) -> Piece:
        try:
            text = self._format.piece(parse, item.id, item.text)
        except Exception as error:
            parse = Parse(failure=f"its graph could not be written ({type(error).__name__}: {error})")
            text = self._format.piece(parse, item.id, item.text)
        return Piece(text.encode(errors="replace"), parse.failure)


def parse_in_order(
    work: ParseWork, arrivals: Arrivals, workers: int = 1, scratch: Path | None = None
) -> Generator[Parsed, None, None]:
    """Each batch with its pieces. One worker is this process. Closing the generator stops the others."""
    if workers == 1:
        while batch := arrivals.take():
            yield batch, work(0, batch)
    else:
        from amrbatch.worker.processes import ProcessExecutor

        executor = ProcessExecutor(
            workers, timeout=TIMEOUT, scratch=scratch, batch_seconds=_BATCH_SECONDS, depth=2
        )
        window = _Window(work, arrivals, BATCHES_AHEAD * workers)
        try:
            for ticket, result in executor.run(work, window):
                window.settle(ticket, result)
                yield from window.finished()
        finally:
            executor.close()
    if arrivals.error:
        raise arrivals.error


@dataclass
class _Open:
    batch: list[Input]
    pieces: dict[int, Piece] = field(default_factory=dict)  # by place in the batch


class _Window:
    """The batches that were read and are not yet written, as the executor's items.

    While any is open, this iterator stops rather than wait for input or grow past its size, so that the
    executor turns to its workers' answers. It goes on when the executor asks again.
    """

    def __init__(self, work: ParseWork, arrivals: Arrivals, size: int) -> None:
        self._work = work
        self._arrivals = arrivals
        self._size = size
        self._open: deque[_Open] = deque()
        self._unsent: deque[tuple[_Open, range]] = deque()
        self._sent: dict[int, tuple[_Open, range]] = {}
        self._tickets = count()

    def __iter__(self) -> Iterator[Item]:
        return self

    def __next__(self) -> Item:
        if not self._unsent:
            batch = self._arrivals.take(wait=not self._open) if len(self._open) < self._size else []
            if not batch:
                raise StopIteration
            self._open.append(_Open(batch))
            self._unsent.append((self._open[-1], range(len(batch))))
        ticket = next(self._tickets)
        entry, places = self._sent[ticket] = self._unsent.popleft()
        return ticket, entry.batch[places.start : places.stop]

    def settle(self, ticket: int, result: list[Piece] | Failure) -> None:
        """A batch that failed is tried again a sentence at a time, to find the one at fault."""
        entry, places = self._sent.pop(ticket)
        if not isinstance(result, Failure):
            entry.pieces.update(zip(places, result, strict=True))
        elif len(places) > 1:
            self._unsent.extend((entry, range(place, place + 1)) for place in places)
        else:
            entry.pieces[places[0]] = self._work.failed(entry.batch[places[0]], result.reason)

    def finished(self) -> Iterator[Parsed]:
        while self._open and len(self._open[0].pieces) == len(self._open[0].batch):
            entry = self._open.popleft()
            yield entry.batch, [piece for _, piece in sorted(entry.pieces.items())]
