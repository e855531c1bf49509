"""Keeping Python's garbage collector away from a loaded model."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def spared_by_the_collector() -> Iterator[None]:
    """Everything that exists already is left out of its searches, which saves a twentieth of a parse."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
