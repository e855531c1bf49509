"""Batch parsing: a file or a pipe in, and a stream or a resumable file out."""

import hashlib
import logging
import os
import stat
import sys
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import asdict, dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from amrbatch.amr.drawing.sheet import sheet
from amrbatch.amr.formats import Format
from amrbatch.amr.sources import Input, guess_format, read_inputs
from amrbatch.errors import InputError
from amrbatch.job.loading import SHIPPED, load_parse_work
from amrbatch.job.runner.checksums import checksum_files, source_checksum
from amrbatch.job.runner.progress import LINE_SECONDS, Progress
from amrbatch.job.unfinished import Unfinished
from amrbatch.store.models import find_model
from amrbatch.text.decoding import source_name
from amrbatch.worker.arrivals import Arrivals, PipedArrivals
from amrbatch.worker.garbage import spared_by_the_collector
from amrbatch.worker.parsing import ParseWork, parse_in_order

SAVE_SECONDS = 1.0

logger = logging.getLogger(__name__)


class BatchJob(NamedTuple):
    source: str  # a path, or - for standard input
    model: Path | None = None
    layout: str | None = None  # of the source; by default, its suffix decides
    output: Format = Format()
    skip_invalid: bool = False
    workers: int = 1


@dataclass
class _Done:
    sentences: int = 0
    digest: str = ""  # of those sentences, by which a resumed job knows its input
    fallbacks: int = 0
    first_fallback: str = ""

    def add(self, item: Input, failure: str | None = None) -> None:
        self.sentences += 1
        self.digest = hashlib.sha256(f"{self.digest}{item!a}".encode()).hexdigest()
        if failure is not None:
            self.fallbacks += 1
            self.first_fallback = self.first_fallback or f"id {item.id[:80]!r}: {failure}"

    def warn(self) -> None:
        if self.fallbacks:
            counts = f"{self.fallbacks:,} of {self.sentences:,} sentences"
            logger.warning("%s got a fallback graph; the first is %s", counts, self.first_fallback)


def parse_to_stream(job: BatchJob, stream: IO[bytes]) -> None:
    """Each batch is written as soon as it is parsed. Only an SVG file must wait for its last graph."""
    work, done = load_parse_work(job.model, job.output), _Done()
    with closing(_contents(job, work, _inputs(job, work), done)) as contents:
        if job.output.is_sheet:
            with TemporaryFile() as panels:
                panels.writelines(contents)
                stream.writelines(sheet(panels))
        else:
            for content in contents:
                stream.write(content)
                stream.flush()
    stream.flush()
    done.warn()


def parse_to_file(job: BatchJob, path: Path, progress: Progress) -> None:
    """The file appears when it is whole. The same job on the same input goes on from where it stopped."""
    if path.is_dir():
        raise InputError("this is a folder; name the file to write", path)
    if (path.exists() and not path.is_file()) or str(path).startswith(("/dev/std", "/dev/fd/")):
        with path.open("ab") as device:
            return parse_to_stream(job, device)
    if path.exists() and any(each.exists() and path.samefile(each) for each in _files_read(job)):
        raise InputError("the output would replace a file that this job reads; name another", path)
    work = load_parse_work(job.model, job.output)
    with closing(Unfinished(path, _identity(job))) as unfinished:
        inputs, done = _resume(job, work, unfinished)
        if done.sentences:
            progress.say(f"parse: going on after {done.sentences:,} sentences")
        before = done.sentences
        start = shown = time.monotonic()
        saved = float("-inf")
        with closing(_contents(job, work, inputs, done, unfinished.folder)) as contents:
            for content in contents:
                unfinished.write(content)
                now = time.monotonic()
                if now - saved >= SAVE_SECONDS:
                    unfinished.save(asdict(done))
                    saved = now
                if now - shown >= LINE_SECONDS:
                    rate = (done.sentences - before) / (now - start)
                    progress.say(f"parse: {done.sentences:,} sentences, {rate:,.0f}/s")
                    shown = now
        unfinished.finish(sheet if job.output.is_sheet else None)
    return done.warn()


def _inputs(job: BatchJob, work: ParseWork) -> Iterator[Input]:
    return read_inputs(job.source, job.layout, work.annotator, skip_invalid=job.skip_invalid)


def _contents(
    job: BatchJob, work: ParseWork, inputs: Iterator[Input], done: _Done, scratch: Path | None = None
) -> Generator[bytes, None, None]:
    """The output of each batch, once `done` has counted it."""
    arrivals = PipedArrivals(inputs) if _is_pipe(job.source) else Arrivals(inputs)
    with closing(parse_in_order(work, arrivals, job.workers, scratch)) as parsed, spared_by_the_collector():
        for batch, pieces in parsed:
            opening = b"" if done.sentences else work.opening
            for item, piece in zip(batch, pieces, strict=True):
                done.add(item, piece.failure)
            yield opening + b"".join(piece.content for piece in pieces)


def _resume(job: BatchJob, work: ParseWork, unfinished: Unfinished) -> tuple[Iterator[Input], _Done]:
    """The sentences still to parse. Those before them are read again, and must be the same as they were."""
    inputs = _inputs(job, work)
    done, again = _Done(**unfinished.resume() or {}), _Done()
    for item in islice(inputs, done.sentences):
        again.add(item)
    if again.digest == done.digest:
        return inputs, done
    if job.source == "-" or _is_pipe(job.source):  # which cannot be read from its start again
        problem = f"this is not the input of the unfinished job; give that, or delete {unfinished.folder}"
        raise InputError(problem, source_name(job.source))
    unfinished.restart("the input has changed")
    return _inputs(job, work), _Done()


def _identity(job: BatchJob) -> str:
    model = checksum_files([find_model(job.model or SHIPPED)])
    options = job.layout or guess_format(job.source), *job.output, job.skip_invalid
    return hashlib.sha256(repr((source_checksum(), model, options)).encode()).hexdigest()


def _files_read(job: BatchJob) -> list[Path]:
    return [Path("/dev/stdin" if job.source == "-" else job.source), find_model(job.model or SHIPPED)]


def _is_pipe(source: str) -> bool:
    """Or a terminal, or anything else that may keep its reader waiting."""
    try:
        mode = (os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()).st_mode
    except OSError:
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))
