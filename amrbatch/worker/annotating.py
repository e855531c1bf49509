"""The work units that give AMR examples their words."""

from collections.abc import Callable, Iterator, Sequence

from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.word import Word
from amrbatch.store.records import FAILED, Record
from amrbatch.text.sentence import Annotator, Sentence
from amrbatch.worker.units import BatchWork, Failure, Item, run_batch

WordsOf = Callable[[Sentence], list[Word]]


class Annotate(BatchWork):
    def __init__(self, annotator: Annotator, words_of: WordsOf = preprocess) -> None:
        self._annotator = annotator
        self._words_of = words_of

    def batch(self, items: Sequence[Item]) -> Iterator[Record]:
        sentences = self._annotator.annotate([record["sentence"] for _, record in items])
        for (_, record), sentence in zip(items, sentences, strict=True):
            yield {**record, "words": self._words_of(sentence)}


class AnnotateBlock:
    """Annotates a record's `records` as one batch, whatever batches the executor makes."""

    def __init__(self, annotate: Annotate) -> None:
        self._annotate = annotate

    def __call__(self, index: int, block: Record) -> Record:
        done = run_batch(self._annotate, list(enumerate(block["records"])))
        results = (result for _, result in sorted(done.results, key=lambda item: item[0]))
        return {"records": [{FAILED: each.reason} if isinstance(each, Failure) else each for each in results]}
