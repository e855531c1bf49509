"""Progress on standard error: a bar on a terminal, and plain lines anywhere else."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Advance = Callable[[int], None]

LINE_SECONDS = 10.0


def clock(seconds: float) -> str:
    """
    >>> clock(75), clock(4000)
    ('1:15', '1:06:40')
    """
    minutes, second = divmod(round(seconds), 60)
    hour, minute = divmod(minutes, 60)
    return f"{hour}:{minute:02}:{second:02}" if hour else f"{minute}:{second:02}"


class Tally:
    """How far a stage has come. `done` may start above zero, in a run that is resumed."""

    def __init__(self, stage: str, total: int, done: int = 0) -> None:
        self.stage = stage
        self.total = total
        self.done = self._done_before = done
        self._start = time.monotonic()

    @property
    def rate(self) -> float:
        return (self.done - self._done_before) / max(time.monotonic() - self._start, 1e-9)

    @property
    def seconds_left(self) -> float | None:
        return (self.total - self.done) / self.rate if self.rate else None

    def __str__(self) -> str:
        left = "" if self.seconds_left is None else f", {clock(self.seconds_left)} left"
        return f"{self.done:,}/{self.total:,} sentences, {self.rate:,.0f}/s{left}"


class Progress:
    """Shows nothing. The two displays below are its subclasses."""

    def say(self, line: str) -> None:
        pass

    @contextmanager
    def show(self, tally: Tally) -> Iterator[Callable[[], None]]:
        """Gives a function to call whenever the tally has changed."""
        yield lambda: None


class Lines(Progress):
    def say(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)

    @contextmanager
    def show(self, tally: Tally) -> Iterator[Callable[[], None]]:
        shown = time.monotonic()

        def update() -> None:
            nonlocal shown
            if time.monotonic() - shown >= LINE_SECONDS:
                shown = time.monotonic()
                self.say(f"{tally.stage}: {tally}")

        yield update
        if not tally.stage.startswith(("learn", "evaluate")):  # their iteration's own line follows
            self.say(f"{tally.stage}: {tally.total:,} sentences, {tally.rate:,.0f}/s")


class Bars(Lines):
    @contextmanager
    def show(self, tally: Tally) -> Iterator[Callable[[], None]]:
        from rich import progress
        from rich.console import Console

        columns: list[str | progress.ProgressColumn]
        columns = ["{task.description}", progress.BarColumn(), "{task.fields[tally]}"]
        with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bars:
            bar = bars.add_task(tally.stage, total=tally.total, completed=tally.done, tally=tally)
            yield lambda: bars.update(bar, completed=tally.done)


def on_standard_error() -> Progress:
    return Bars() if sys.stderr.isatty() else Lines()
