"""A trained transition parser, to and from the plain data of a model file.

A checksum stops no hostile file, so the content is checked here before the compiled core is given any of it.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from amrbatch.amr.graph import Graph
from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import Word
from amrbatch.amr.syntax import MAX_DEPTH
from amrbatch.amr.transition.lexicon import MOST_LABELS, MOST_ROLES, Lexicon, Use
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.learn.mixture import unpack_classifiers
from amrbatch.store.shapes import check_lists, check_texts, check_types, checked_names, checked_table

# A label that is no symbol is written as a string, but a role has no other way to be written.
_ROLE = re.compile(r'(?!-of$)[^\s"()/:~\u200b\ufeff]+')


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
        if not _ROLE.fullmatch(role):
            raise ValueError(f"the lexicon's role {role[:30]!r} cannot be written in PENMAN")
    check_types([entries], "the lexicon's entries", dict)
    check_lists(entries.values(), "the lexicon's entries", len(Use))
    candidates = list(chain.from_iterable(entries.values()))
    check_lists(candidates, "the lexicon's candidates", MOST_ROLES)  # two lists are compared item by item
    check_types(chain.from_iterable(candidates), "the lexicon's candidates", int)
    return Lexicon(labels, roles, entries, checked_table(spellings, "the lexicon's spellings"))


class TransitionDecoder:
    """`content` has the `lexicon`, `templates`, `clusters` and `weights`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._task = unpack_task(content)
        self._weights = unpack_classifiers(content["weights"])

    def decode(self, words: Sequence[Word]) -> Parse:
        parse = self._task.parse(words, self._weights)
        if len(parse.graph.nodes) > MAX_DEPTH and _depth(parse.graph) > MAX_DEPTH:
            raise ValueError(f"the graph is nested more than {MAX_DEPTH} deep; split the sentence")
        return parse


def _depth(tree: Graph) -> int:
    """In brackets. Each node of the tree comes after its parent."""
    depths = [1] * len(tree.nodes)
    for source, _, target in sorted(tree.edges):
        depths[target] = depths[source] + (tree.nodes[target].variable is not None)
    return max(depths)
