"""A worker process, from the inside: `python -m amrbatch.worker.child FD PARENT`.

It is a new interpreter, so it inherits no LMDB handle, and it never imports the user's main script.
"""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import ExitStack
from multiprocessing.connection import Connection

from amrbatch.worker.garbage import spared_by_the_collector
from amrbatch.worker.units import run_batch

READY = "ready"
_PR_SET_PDEATHSIG = 1


def die_with(parent: int) -> None:
    if sys.platform == "linux":  # works even while compiled code holds the GIL
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def serve(connection: Connection) -> None:
    """Bytes are new work, and a list is a batch for it. Each gets one answer, which may be an exception."""
    loaded = ExitStack()
    while True:
        message = connection.recv()
        answer: object
        try:
            if isinstance(message, bytes):
                work = sink = None  # free the last work before loading the next
                loaded.close()
                work, sink = pickle.loads(message)
                loaded.enter_context(spared_by_the_collector())
                answer = READY
            else:
                assert work is not None
                answer = run_batch(work, message, sink)
        except Exception as error:
            answer = error
        connection.send(answer)


def main() -> None:
    descriptor, parent = map(int, sys.argv[1:])
    die_with(parent)
    try:
        connection = Connection(descriptor)
        sys.path[:] = connection.recv()
        serve(connection)
    except (EOFError, OSError):
        os._exit(0)  # the parent has gone


if __name__ == "__main__":
    main()
