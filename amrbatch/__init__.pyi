from amrbatch.amr.smatch import Score
from amrbatch.api.aligning import align
from amrbatch.api.graphs import AlignedGraph
from amrbatch.api.parsing import Parser, load_parser
from amrbatch.api.scoring import Evaluation, score
from amrbatch.api.task import Task
from amrbatch.api.training import Trained, train
from amrbatch.errors import AmrbatchError, InputError

__version__: str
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
