"""The work units that prepare AMR examples, and that parse them with a finished model."""

from amrbatch.amr.align.dictionaries import Related
from amrbatch.amr.examples import Example
from amrbatch.amr.parser import Parser
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.task import TransitionTask, aligned, first_pass
from amrbatch.store.records import FAILED, Record
from amrbatch.text.sentence import Annotator


class Annotate:
    def __init__(self, annotator: Annotator) -> None:
        self._annotator = annotator

    def __call__(self, index: int, record: Record) -> Record:
        (sentence,) = self._annotator.annotate([record["sentence"]])
        return {**record, "words": preprocess(sentence)}


class Align:
    """Adds the expert's target to an annotated example."""

    def __init__(self, related: Related) -> None:
        self._related = related

    def __call__(self, index: int, record: Record) -> Record:
        example = Example.unpack(record)
        return aligned(example, self._related) if example.words else {FAILED: "it has no words"}


def see_labels(index: int, record: Record) -> Record:
    return {"sightings": first_pass(record)}


class FollowExpert:
    def __init__(self, task: TransitionTask) -> None:
        self._task = task

    def __call__(self, index: int, record: Record) -> Record:
        return {"counts": self._task.evaluate_expert(record)}


class Predict:
    """The parser is given the sentence and nothing else. The gold graph only scores what it gives."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser

    def __call__(self, index: int, record: Record) -> Record:
        example = Example.unpack(record)
        parse = self._parser.parse(example.sentence)
        return {
            "penman": parse.penman(example.id, example.sentence),
            "counts": score_pair(parse.graph, example.graph),
            "is_fallback": parse.failure is not None,
        }
