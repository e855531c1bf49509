"""A training set as the stages of a run leave it, but with the shipped aligner and no word lists."""

from typing import NamedTuple

from amrbatch.amr.concepts.gold import Gold, gold_of
from amrbatch.amr.concepts.roles import Roles, learn_roles
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import without_wiki
from amrbatch.amr.preprocess import with_separators
from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_aligner
from amrbatch.worker.aligning import by_leamr


class Prepared(NamedTuple):
    records: list[dict]
    roles: Roles


def prepared(corpus):
    annotator, leamr = load_aligner()
    entries = read_named(corpus)["train"].entries
    records = []
    for entry, sentence in zip(entries, annotator.annotate([each.sentence for each in entries]), strict=True):
        example = Example(entry.id, entry.sentence, without_wiki(entry.graph), with_separators(sentence))
        if example.words:
            gold = gold_of(example.graph, example.words, by_leamr(leamr, example, {}))
            records.append({**example.pack(), "gold": gold})
    return Prepared(records, Roles(learn_roles(map(Gold.unpack, records), {}), {}))
