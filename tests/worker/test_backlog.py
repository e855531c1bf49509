from amrbatch.worker.backlog import Backlog
from amrbatch.worker.units import Done

ITEMS = [(index, None) for index in range(2000)]


def batches(backlog):
    """Of items that take no time, so that only the end of the work limits a batch."""
    while batch := backlog.take():
        backlog.finished(Done(batch, 0.0))
        yield batch


def test_no_batch_is_so_large_that_the_other_worker_runs_out_of_work():
    taken = list(batches(Backlog(ITEMS, workers=2)))
    assert [item for batch in taken for item in batch] == ITEMS
    assert max(map(len, taken)) > 100
    for place, batch in enumerate(taken[:-1]):
        assert len(batch) <= sum(map(len, taken[place + 1 :]))


def test_a_stream_of_unknown_length_is_read_no_further_than_each_batch():
    stream = (item for item in ITEMS)
    assert Backlog(stream, workers=2).take() == ITEMS[:1]
    assert next(stream) == ITEMS[1]
