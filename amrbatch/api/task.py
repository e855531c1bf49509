"""Your own task, in plain Python."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any


class Task(ABC):
    """Subclass this, and name the class in a job with `parser: custom` and `task: FILE.py:CLASS`.

    An input and its gold answer are plain data: numbers, strings, lists and dicts. A state is any object,
    and is never changed. Actions and features are strings. Each method must depend on its arguments alone.

    >>> class Parity(Task):
    ...     def read(self, path): return [(n, "odd" if n % 2 else "even") for n in range(100)]
    ...     def start(self, given): return given, None
    ...     def is_final(self, state): return state[1] is not None
    ...     def legal(self, state): return ["even", "odd"]
    ...     def apply(self, state, action): return state[0], action
    ...     def features(self, state): return [f"ends in {state[0] % 10}"]
    ...     def expert(self, state, gold): return gold
    ...     def loss(self, state, gold): return state[1] != gold
    >>> Parity().evaluate((7, "odd"), "odd")
    (1, 1, 1)
    """

    @abstractmethod
    def read(self, path: Path) -> Iterable[tuple[Any, Any]]:
        """Each input of a `train`, `dev` or `test` file, with its gold answer."""

    @abstractmethod
    def start(self, given: Any) -> Any:
        """The first state for an input."""

    @abstractmethod
    def is_final(self, state: Any) -> bool:
        """Every sequence of legal actions must come to a final state."""

    @abstractmethod
    def legal(self, state: Any) -> Sequence[str]:
        """The actions of a state that is not final, in a fixed order: so not in a set."""

    @abstractmethod
    def apply(self, state: Any, action: str) -> Any:
        """The next state, as a new object."""

    @abstractmethod
    def features(self, state: Any) -> Iterable[str]:
        """Each has a weight for each action."""

    @abstractmethod
    def expert(self, state: Any, gold: Any) -> str:
        """A good legal action, in any state that can be reached."""

    @abstractmethod
    def loss(self, state: Any, gold: Any) -> float:
        """How bad a final state is."""

    def evaluate(self, state: Any, gold: Any) -> tuple[float, float, float]:
        """The items of a final state that are right, that it has, and that the gold answer has.

        A run's score is the F1 of their totals. By default it is the share of inputs with no loss.
        """
        return int(self.loss(state, gold) <= 0), 1, 1

    def size(self, given: Any) -> int:
        """What a `curriculum` goes by. By default, the length of the input."""
        return len(given)

    def load(self, model: str | PathLike[str]) -> Callable[[Any], Any]:
        """A function from an input to its final state, by a model file or run folder of this task."""
        from amrbatch.job.recipes.custom import load_classifiers_of
        from amrbatch.learn.bridge import PythonEpisode
        from amrbatch.learn.search import decode

        classifiers = load_classifiers_of(Path(model).expanduser())
        return lambda given: decode(PythonEpisode(self, given), classifiers)
