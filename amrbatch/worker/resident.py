"""A Dask worker, from the inside: the work that stays on it for a stage, and the tasks that use it.

Arguments and answers travel as pickled bytes, so that neither Dask nor its scheduler looks into them.
An error of the work is an answer. That leaves a task which raises to mean that the cluster failed.
"""

import os
import pickle
from typing import NoReturn

from amrbatch.worker.child import READY, die_with
from amrbatch.worker.units import Work, run_batch


class Slot:
    """Holds a stage's work. It is the result of a task, so Dask frees it even if the run is killed.

    It is filled by a second task, because the scheduler keeps a task's arguments as long as its result.
    """

    work: Work | None = None

    def __reduce__(self) -> NoReturn:
        raise pickle.PicklingError("work stays in its worker's memory, and is never spilled to disk")


def load_work(slot: Slot, pickled: bytes) -> bytes:
    try:
        slot.work = pickle.loads(pickled)
    except Exception as error:
        return pickle.dumps(error)
    return pickle.dumps(READY)


def do_batch(slot: Slot, batch: bytes) -> bytes:
    if slot.work is None:
        raise RuntimeError("it was restarted")  # at the same address, where Dask made the slot anew
    try:
        return pickle.dumps(run_batch(slot.work, pickle.loads(batch)))
    except Exception as error:
        return pickle.dumps(error)


def dask_setup(worker: object) -> None:
    """Dask calls this by name as each worker of a local cluster starts."""
    os.setpgid(0, 0)  # Ctrl-C is for the parent, which stops its workers itself
    die_with(os.getppid())
