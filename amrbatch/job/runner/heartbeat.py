"""`status.json`: what a live run is doing, for other processes to read. Nothing depends on it."""

import json
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from amrbatch.store.files import write_whole

if TYPE_CHECKING:
    from amrbatch.job.runner.run import Run

STATUS = "status.json"
STATUS_VERSION = 1
_SAMPLE_SECONDS = 0.1
_WRITE_SECONDS = 0.5


@contextmanager
def beating(run: "Run") -> Iterator[None]:
    """Keep the file current, and sample the run's memory, on a thread."""
    stop = threading.Event()

    def beat() -> None:
        written = float("-inf")
        while not stop.wait(_SAMPLE_SECONDS):
            held = run.guard.measure()
            if time.monotonic() - written >= _WRITE_SECONDS:
                written = time.monotonic()
                with suppress(OSError):
                    write_whole(run.folder / STATUS, json.dumps(_status(run, held)).encode(), durable=False)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def _status(run: "Run", held: int) -> dict[str, Any]:
    status: dict[str, Any] = {"version": STATUS_VERSION, "time": time.time(), "memory_bytes": held}
    status["stage"] = run.current
    tally = run.tally
    if tally is not None and tally.stage == status["stage"]:
        status |= {
            "done": tally.done,
            "total": tally.total,
            "rate": tally.rate,
            "seconds_left": tally.seconds_left,
        }
    return status


def read_heartbeat(folder: Path) -> dict[str, Any] | None:
    """The last that a run wrote, whether or not it still lives."""
    with suppress(OSError, ValueError):
        status = json.loads((folder / STATUS).read_bytes())
        if isinstance(status, dict) and status.get("version") == STATUS_VERSION:
            return status
    return None
