"""Batch parsing on two workers against one, on raw sentences of EWT's training set."""

from collections.abc import Iterator
from functools import partial

from amrbatch.data.corpora import locate_splits
from amrbatch.text.conllu import read_conllu
from ops.bench.comparing import Comparison, side_by_side
from ops.bench.throughput import parsing_rate

SENTENCES = 8_000


def compare(rounds: int) -> Iterator[Comparison | str]:
    sentences = [item.sentence.text for item in read_conllu(locate_splits("ewt")["train"])][:SENTENCES]
    two, one = (partial(parsing_rate, sentences, workers) for workers in (2, 1))
    measured = side_by_side(two, one, rounds)
    yield Comparison("Batch parsing, two workers", "one worker", "sentences/s", measured, 1.8, aim=1.95)
