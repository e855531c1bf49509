"""Waiting for what another process does."""

import time

import psutil
import pytest

_PATIENCE_SECONDS = 60


def wait_until(is_so, seconds=_PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while not is_so():
        if time.monotonic() > deadline:
            pytest.fail(f"it did not happen in {seconds} seconds")
        time.sleep(0.01)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
