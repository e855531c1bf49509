"""A user's task, which travels to the workers as the source of its file."""

import math
import reprlib
import sys
import traceback
from collections.abc import Collection, Iterator
from collections.abc import Set as AbstractSet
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
_COLLECTIONS = ("legal", "features", "evaluate")  # the methods that return one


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
    """The user's task. An error in a method names its line, and a wrong answer names that of its `def`."""

    def __init__(self, source: TaskSource) -> None:
        self._source = source

    def __getattr__(self, name: str) -> Any:
        task = _instance(self._source)
        method = getattr(task, name)

        def call(*arguments: Any) -> Any:
            try:
                answer = method(*arguments)
                if name in _COLLECTIONS and isinstance(answer, Iterator):
                    answer = list(answer)  # so that an error in a generator is raised here
                wanted = _unmet(task, name, arguments[0], answer)
            except Exception:
                with blaming(self._source):
                    raise
            if wanted:
                code = getattr(method, "__code__", None)
                line = code.co_firstlineno if code and code.co_filename == str(self._source.path) else None
                problem = f"{name} should return {wanted}, not {reprlib.repr(answer)}"
                raise InputError(problem, self._source.path, line)
            return answer

        setattr(self, name, call)
        return call


def _unmet(task: Any, method: str, state: Any, answer: Any) -> str | None:
    """What the method should have returned, if its answer is not that."""
    match method:
        case "legal" if not (_holds(answer, str) and len(answer)) or isinstance(answer, AbstractSet):
            return "a list of one or more strings"
        case "features" if not _holds(answer, str):
            return "a list of strings"
        case "expert" if not isinstance(answer, str) or answer not in task.legal(state):
            return "one of the state's legal actions"
        case "loss" | "size" if not _is_number(answer):
            return "a finite number"
        case "evaluate" if not (_holds(answer, object) and len(answer) == 3 and all(map(_is_number, answer))):
            return "three counts: right, predicted and gold"
    return None


def _holds(answer: Any, kind: type) -> bool:
    is_collection = isinstance(answer, Collection) and not isinstance(answer, str)
    return is_collection and all(isinstance(item, kind) for item in answer)


def _is_number(answer: Any) -> bool:
    try:
        return math.isfinite(answer)
    except TypeError:
        return False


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
