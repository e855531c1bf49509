from contextlib import closing

import numpy as np
import psutil
import pytest

from amrbatch.learn.weights import Weights, table_size
from amrbatch.worker.processes import ProcessExecutor
from amrbatch.worker.units import Failure
from tests.worker.works import LookUp, by_whim, echo, square

FINE = "nothing", None


def results(work, payloads, **options):
    with closing(ProcessExecutor(2, **options)) as executor:
        found = list(executor.run(work, enumerate(payloads)))
    assert sorted(index for index, _ in found) == list(range(len(payloads)))
    return [result for _, result in sorted(found, key=lambda item: item[0])]


def test_each_item_gets_one_result_and_no_worker_is_left():
    before = set(psutil.Process().children())
    assert results(square, range(3000)) == [value**2 for value in range(3000)]
    assert set(psutil.Process().children()) <= before


def test_workers_map_the_weights_read_only(tmp_path):
    weights = Weights(np.arange(table_size(8), dtype=np.float32))
    assert results(LookUp(weights), [5, 9], scratch=tmp_path) == [(5, True, False), (9, True, False)]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("deed", "warning"), [("die", "died of SIGKILL"), ("hang", "gave no answer")])
def test_a_lost_worker_is_replaced_and_its_items_are_done(tmp_path, caplog, deed, warning):
    whims = [FINE, (deed, tmp_path / "once"), FINE, FINE, FINE]
    assert results(by_whim, whims, timeout=4) == ["done"] * 5
    assert warning in caplog.text


def test_a_large_batch_can_wait_behind_one_whose_answer_is_large():
    payloads = [bytes([index]) * 2**21 for index in range(8)]  # far more than a pipe holds
    assert results(echo, payloads, depth=2, batch_seconds=0) == payloads


@pytest.mark.parametrize("depth", [1, 2])
def test_an_item_that_kills_every_worker_is_given_up_and_its_neighbours_are_not(depth):
    first, killer, *others = results(by_whim, [FINE, ("die", None), FINE, FINE], depth=depth)
    assert [first, *others] == ["done"] * 3
    assert killer == Failure("it stopped 3 workers in a row (the last died of SIGKILL)")


def test_an_error_fails_only_its_item():
    assert results(by_whim, [("raise", None), FINE]) == [Failure("ValueError: no good"), "done"]


def test_a_fault_of_the_machine_stops_the_work():
    with pytest.raises(OSError, match="No space left"):
        results(by_whim, [FINE, ("fill the disk", None)])
