"""Train and run AMR parsers on an ordinary CPU.

>>> import amrbatch
>>> graph = amrbatch.load_parser().parse("The boy wants to go.")
>>> amrbatch.score(graph, ["(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))"]).f1 > 0.5
True
"""

from importlib import import_module

from amrbatch.errors import AmrbatchError, InputError

__version__ = "0.1.0"
__all__ = [
    "AlignedGraph",
    "AmrbatchError",
    "Evaluation",
    "InputError",
    "Parser",
    "Score",
    "Task",
    "Trained",
    "align",
    "load_parser",
    "score",
    "train",
]

# Each is imported when it is first used, so that the command line and the workers start at once.
# Type checkers read __init__.pyi instead.
_HOMES = {
    "AlignedGraph": "api.graphs",
    "Evaluation": "api.scoring",
    "Parser": "api.parsing",
    "Score": "amr.smatch",
    "Task": "api.task",
    "Trained": "api.training",
    "align": "api.aligning",
    "load_parser": "api.parsing",
    "score": "api.scoring",
    "train": "api.training",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'amrbatch' has no attribute '{name}'")
    try:
        return getattr(import_module(f"amrbatch.{_HOMES[name]}"), name)
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("amrbatch."):
            raise
        # Python prefers a clone in the working folder to the installed package.
        cure = "start Python in another folder, or run 'pip install -e .' in the clone"
        raise ImportError(f"the amrbatch in {__path__[0]} is not compiled; {cure}") from error


def __dir__() -> list[str]:
    return __all__
