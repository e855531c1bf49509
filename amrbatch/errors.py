"""The errors that reach users. The command line prints each as one line, with no traceback."""

from os import PathLike


class AmrbatchError(Exception):
    """Something went wrong that the message explains in full. Exit status 1.

    >>> isinstance(InputError("no such file"), AmrbatchError)
    True
    """


class InputError(AmrbatchError):
    """A mistake in the user's files or options. Exit status 2.

    >>> str(InputError("a bracket is missing; close it", "train.amr", 7))
    'train.amr:7: a bracket is missing; close it'
    """

    def __init__(self, problem: str, file: str | PathLike[str] | None = None, line: int | None = None):
        super().__init__(problem, file, line)
        self.problem = problem
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.problem}" if place else self.problem


class DamageError(InputError):
    """A stored file or record is not what was written."""
