"""Work for the executors' tests. It is a module of its own, because workers must be able to import it."""

import os
import signal
import time

import numpy as np


def echo(index, payload):
    return payload


def square(index, value):
    return value * value


def by_whim(index, whim):
    """`whim` is (what to do, a file). Where there is a file, it is done only the first time."""
    deed, marker = whim
    if marker is not None:
        if marker.exists():
            return "done"
        marker.touch()
    if deed == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    elif deed == "hang":
        time.sleep(600)
    elif deed == "raise":
        raise ValueError("no good")
    elif deed == "fill the disk":
        raise OSError(28, "No space left on device")
    return "done"


class LookUp:
    def __init__(self, weights):
        self.weights = weights

    def __call__(self, index, place):
        table = self.weights.table
        return float(table[place]), isinstance(table, np.memmap), table.flags.writeable


_HOARD = []


def hoard(index, size):
    """Takes memory and never gives it back. Larger amounts take longer, so that the guard sees them."""
    _HOARD.append(b"x" * size)
    time.sleep(size / 2e8)
    return os.getpid()
