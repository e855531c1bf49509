"""How long the executors bear with a worker."""

import time

DEFAULT_TIMEOUT = 600.0  # seconds without an answer, after which it counts as hung
POLL_SECONDS = 0.25
FAILED_STARTS = 5  # in a row, for each worker


def polled_since(start: float) -> float:
    """The seconds of one poll. Time in which this process was suspended does not count against workers."""
    return min(time.monotonic() - start, 2 * POLL_SECONDS)
