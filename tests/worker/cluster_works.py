"""Work for the Dask executor's tests, which its workers import."""

import os


class Counted:
    """Notes in a file each process that unpickles it."""

    def __init__(self, file):
        self.file = file

    def __setstate__(self, state):
        self.file = state["file"]
        with self.file.open("a") as file:
            file.write(f"{os.getpid()}\n")

    def __call__(self, index, value):
        return os.getpid()
