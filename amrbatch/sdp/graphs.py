"""A semantic dependency graph over the tokens of a sentence."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from amrbatch.text.sentence import ROOT, Sentence, Token

TOP_LABEL = "root"
UNKNOWN = "_"  # a token's lemma, tag or relation, where its file has none


class Dependency(NamedTuple):
    """Tokens count from 1. A top is the argument of 0."""

    predicate: int
    argument: int
    label: str


class SemanticGraph(NamedTuple):
    id: str
    sentence: Sentence
    arcs: Sequence[Dependency] = ()
    senses: Sequence[tuple[int, str]] = ()  # each after its token

    def pack(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def unpack(cls, record: Mapping[str, Any]) -> "SemanticGraph":
        text, tokens = record["sentence"]
        sentence = Sentence(text, tuple(map(Token._make, tokens)))
        senses = [(token, sense) for token, sense in record["senses"]]
        return cls(record["id"], sentence, list(map(Dependency._make, record["arcs"])), senses)


def without_tree(rows: Sequence[Sequence[str]]) -> Sentence:
    """From each token's form, lemma and tag. All hang from the first, by an unknown relation."""
    tokens: list[Token] = []
    for form, lemma, tag in rows:
        start, head = (tokens[-1].end + 1, 0) if tokens else (0, ROOT)
        tokens.append(Token(form, start, start + len(form), lemma, UNKNOWN, tag, "O", head, UNKNOWN))
    return Sentence(" ".join(token.text for token in tokens), tuple(tokens))
