"""A trained transition parser, to and from the plain data of a model file.

A checksum stops no hostile file, so the content is checked here before the compiled core is given any of it.
"""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from amrbatch.amr.labels import ROLE
from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.transition.lexicon import MOST_LABELS, MOST_ROLES, Lexicon, Use
from amrbatch.amr.transition.reentrancy.linker import unpack_linker
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.word import Word
from amrbatch.learn.mixture import unpack_classifiers
from amrbatch.store.shapes import check_lists, check_texts, check_types, checked_names, checked_table
from amrbatch.text.sentence import Sentence


def unpack_task(content: Mapping[str, Any]) -> TransitionTask:
    return TransitionTask(
        checked_lexicon(content["lexicon"]),
        checked_names(content["templates"], "the feature templates"),
        checked_table(content["clusters"], "the clusters"),
    )


def checked_lexicon(packed: Mapping[str, Any]) -> Lexicon:
    """`Candidates` goes on to check that each index is in range."""
    labels, roles, entries, spellings = (packed[field] for field in Lexicon._fields)
    check_lists([labels], "the lexicon's labels", MOST_LABELS)
    check_texts(labels, "the lexicon's labels")
    check_lists([roles], "the lexicon's roles", MOST_ROLES)
    check_texts(roles, "the lexicon's roles")
    for role in roles:
        if not ROLE.fullmatch(role):
            raise ValueError(f"the lexicon's role {role[:30]!r} cannot be written in PENMAN")
    check_types([entries], "the lexicon's entries", dict)
    check_lists(entries.values(), "the lexicon's entries", len(Use))
    candidates = list(chain.from_iterable(entries.values()))
    check_lists(candidates, "the lexicon's candidates", MOST_ROLES)  # two lists are compared item by item
    check_types(chain.from_iterable(candidates), "the lexicon's candidates", int)
    return Lexicon(labels, roles, entries, checked_table(spellings, "the lexicon's spellings"))


class TransitionDecoder:
    """`content` has the `lexicon`, `templates`, `clusters` and `weights`, and may have `reentrancy`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._task = unpack_task(content)
        self._weights = unpack_classifiers(content["weights"])
        self._linker = unpack_linker(content)

    def words_of(self, sentence: Sentence) -> list[Word]:
        return preprocess(sentence)

    def decode(self, batch: Sequence[Sequence[Word]]) -> list[Parse]:
        trees = [self._task.parse(words, self._weights) for words in batch]
        return [self._linker.complete(tree) if self._linker and tree.words else tree for tree in trees]
