import time

from amrbatch.amr.sources import Input
from amrbatch.worker import arrivals
from amrbatch.worker.arrivals import BATCH_SENTENCES, READ_AHEAD, PipedArrivals


def test_a_pipe_that_is_ahead_has_a_full_batch_for_every_worker(monkeypatch):
    monkeypatch.setattr(arrivals, "REFILL_SECONDS", 60)  # however busy the machine
    read = []

    def inputs():
        for number in range(4 * BATCH_SENTENCES):
            read.append(number)
            yield Input(str(number), "Go.")

    piped = PipedArrivals(inputs())
    while not piped._was_full:
        time.sleep(0.01)
    assert len(read) == READ_AHEAD
    assert [len(piped.take(wait=False)) for _ in range(5)] == [BATCH_SENTENCES] * 4 + [0]
