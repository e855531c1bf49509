"""A worker process, from the outside. `child` is its inside."""

import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Pipe
from pathlib import Path

import amrbatch
from amrbatch.worker.units import Item


def environment_of_child() -> dict[str, str]:
    """One in which Python finds this very copy of amrbatch."""
    roots = [str(Path(amrbatch.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(roots)}


class Handle:
    """A child process, and the requests that it has not yet answered.

    A thread sends them, since a large one waits until the child reads it, and the child may be starting,
    hung, or waiting for its last answer to be read. If it is dead, that shows when its answer is read.
    """

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "amrbatch.worker.child", str(theirs.fileno()), str(os.getpid())],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env={**environment_of_child(), "OPENBLAS_NUM_THREADS": "1"},
                process_group=0,  # Ctrl-C is for the parent, which stops its workers itself
            )
        self.is_loading = False
        self.batches: deque[list[Item]] = deque()  # it does them in this order
        self.batches_done = 0
        self.waited = 0.0  # seconds for the next answer
        self._work: bytes | None = None
        self._sender = ThreadPoolExecutor(1)
        self._send(pickle.dumps(sys.path))

    def give(self, work: bytes, batch: list[Item]) -> None:
        """`work` is a pickled request, which all workers share. The child loads it unless it already has."""
        if work is not self._work:
            self._work, self.is_loading = work, True
            self._send(work)
        self.batches.append(batch)
        self._send(pickle.dumps(batch))

    def stop(self) -> str:
        """Returns how it ended."""
        self.process.kill()
        status = self.process.wait()
        self._sender.shutdown(cancel_futures=True)
        self.connection.close()
        return f"died of {signal.Signals(-status).name}" if status < 0 else f"exited with status {status}"

    def _send(self, request: bytes) -> None:
        self._sender.submit(self.connection.send_bytes, request)
