"""The work units that prepare aligned AMR examples for a parser, and that parse with a finished model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.concepts.gold import gold_of
from amrbatch.amr.concepts.lexicon import fold_of
from amrbatch.amr.concepts.regular import regular
from amrbatch.amr.examples import Example
from amrbatch.amr.parser import Parser
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.demonstration import first_pass
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.learn.mixing import Silver
from amrbatch.store.records import Record
from amrbatch.worker.units import BatchWork, Item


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


@dataclass(frozen=True)
class FindGold:
    """Puts an aligned example's gold fragments in place of its alignments."""

    silver: Silver | None  # None for any but the training set

    def __call__(self, index: int, record: Record) -> Record:
        example = Example.unpack(record)
        gold = gold_of(example.graph, example.words, list(map(Fragment._make, record["fragments"])))
        found = {**example.pack(), "gold": regular(gold, example.words)}
        if self.silver is None:
            return found
        return {**found, "fold": fold_of(index), "is_silver": self.silver.has(index)}
