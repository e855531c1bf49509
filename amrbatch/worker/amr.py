"""The work units that prepare AMR examples, and that parse them with a finished model."""

from collections.abc import Iterator, Sequence

from amrbatch.amr.align.dictionaries import Related
from amrbatch.amr.examples import Example
from amrbatch.amr.parser import Parser
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.task import TransitionTask, aligned, first_pass
from amrbatch.store.records import FAILED, Record
from amrbatch.text.sentence import Annotator
from amrbatch.worker.units import BatchWork, Failure, Item, run_batch


class Annotate(BatchWork):
    def __init__(self, annotator: Annotator) -> None:
        self._annotator = annotator

    def batch(self, items: Sequence[Item]) -> Iterator[Record]:
        sentences = self._annotator.annotate([record["sentence"] for _, record in items])
        for (_, record), sentence in zip(items, sentences, strict=True):
            yield {**record, "words": preprocess(sentence)}


class AnnotateBlock:
    """Annotates a record's `records` as one batch, whatever batches the executor makes."""

    def __init__(self, annotator: Annotator) -> None:
        self._annotate = Annotate(annotator)

    def __call__(self, index: int, block: Record) -> Record:
        done = run_batch(self._annotate, list(enumerate(block["records"])))
        results = (result for _, result in sorted(done.results, key=lambda item: item[0]))
        return {"records": [{FAILED: each.reason} if isinstance(each, Failure) else each for each in results]}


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


class Predict(BatchWork):
    """The parser is given the sentence and nothing else. The gold graph only scores what it gives."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser

    def batch(self, items: Sequence[Item]) -> Iterator[Record]:
        examples = [Example.unpack(record) for _, record in items]
        parses = self._parser.parse_batch([example.sentence for example in examples])
        for example, parse in zip(examples, parses, strict=True):
            yield {
                "penman": parse.penman(example.id, example.sentence),
                "counts": score_pair(parse.graph, example.graph),
                "is_fallback": parse.failure is not None,
            }
