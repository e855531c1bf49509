"""What other models say of a sentence: its words' clusters, and its senses and semantic roles."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.align.leamr.english import PRONOUN_OF
from amrbatch.amr.word import Word
from amrbatch.sdp.context import Context
from amrbatch.sdp.model import ArcParser
from amrbatch.store.shapes import checked_table
from amrbatch.text.sentence import Sentence, Token


class Hints:
    """`content` has the `clusters`, and may have an `ArcParser`'s content as its `semantic_roles`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._clusters = checked_table(content["clusters"], "the clusters")
        self._semantics = semantics = content.get("semantic_roles")
        self._labeller = ArcParser(semantics) if semantics else None

    def __reduce__(self) -> tuple[type, tuple[Mapping[str, Any]]]:
        return Hints, ({"clusters": self._clusters, "semantic_roles": self._semantics},)

    def of(self, words: Sequence[Word]) -> dict[str, Any]:
        """As a record holds them."""
        clusters = self._clusters
        found = [clusters.get(word.text.lower()) or clusters.get(word.lemma, "") for word in words]
        if not self._labeller:
            return {"clusters": found, "roles": None}
        tokens = tuple(Token._make(word[: len(Token._fields)]) for word in words)
        graph = self._labeller.parse("", Sentence("", tokens))
        return {"clusters": found, "roles": (graph.arcs, graph.senses)}


def context_of(words: Sequence[Word], hints: Mapping[str, Any]) -> Context:
    notes = [
        (PRONOUN_OF.get(word.text.lower(), word.lemma), word.marks, word.closing, cluster)
        for word, cluster in zip(words, hints["clusters"], strict=True)
    ]
    return Context(words, notes, hints["roles"])
