from threading import Event

from amrbatch.amr.sources import Input
from amrbatch.worker import arrivals
from amrbatch.worker.arrivals import BATCH_SENTENCES, PipedArrivals


def test_a_pipe_that_is_ahead_has_a_full_batch_for_every_worker(monkeypatch):
    monkeypatch.setattr(arrivals, "REFILL_SECONDS", 60)  # however busy the machine
    is_ahead = Event()

    def inputs():
        for number in range(4 * BATCH_SENTENCES):
            if number == BATCH_SENTENCES:
                is_ahead.set()
            yield Input(str(number), "Go.")

    piped = PipedArrivals(inputs())
    assert is_ahead.wait(60)
    assert [len(piped.take(wait=False)) for _ in range(5)] == [BATCH_SENTENCES] * 4 + [0]
