"""A user's task, which travels to the workers as the source of its file."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.learn.bridge import PythonEpisode
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.search import decode
from amrbatch.store.records import Record

_MODULE = "amrbatch_custom_task"


class TaskSource(NamedTuple):
    path: Path
    name: str  # of the class
    text: str


@contextmanager
def blaming(source: TaskSource) -> Iterator[None]:
    """An error in the user's code stops the run, with the line on which it was raised."""
    try:
        yield
    except (AmrbatchError, MemoryError):
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(source.path)]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        raise InputError(f"{type(error).__name__}: {error}", source.path, line) from error


@cache
def _instance(source: TaskSource) -> Any:
    module = sys.modules[_MODULE] = ModuleType(_MODULE)  # dataclasses look their module up
    module.__file__ = str(source.path)
    if str(source.path.parent) not in sys.path:
        sys.path.append(str(source.path.parent))
    with blaming(source):
        exec(compile(source.text, source.path, "exec"), vars(module))
        kind = getattr(module, source.name, None)
        if not isinstance(kind, type) or not hasattr(kind, "load"):
            raise InputError(f"this file has no subclass of amrbatch.Task named '{source.name}'", source.path)
        return kind()


class _Blamed:
    """The user's task, with each of its methods under `blaming`."""

    def __init__(self, source: TaskSource) -> None:
        self._source = source

    def __getattr__(self, name: str) -> Any:
        method = getattr(_instance(self._source), name)

        def call(*arguments: Any) -> Any:
            try:
                return method(*arguments)
            except Exception:
                with blaming(self._source):
                    raise

        setattr(self, name, call)
        return call


class CustomTask:
    """A task for the engine. An example has the `input` and its `gold` answer."""

    def __init__(self, source: TaskSource) -> None:
        self._source = source
        self._task = _Blamed(source)

    def __reduce__(self) -> tuple[Any, ...]:
        return CustomTask, (self._source,)

    def read(self, path: Path) -> Iterator[Record]:
        with blaming(self._source):
            for given, gold in self._task.read(path):
                yield {"input": given, "gold": gold}

    def episode(self, example: Record) -> PythonEpisode:
        return PythonEpisode(self._task, example["input"], example["gold"])

    def evaluate(self, example: Record, weights: Classifiers) -> tuple[float, float, float]:
        state = decode(PythonEpisode(self._task, example["input"]), weights)
        right, predicted, gold = map(float, self._task.evaluate(state, example["gold"]))
        return right, predicted, gold

    def size(self, example: Record) -> int:
        return int(self._task.size(example["input"]))
