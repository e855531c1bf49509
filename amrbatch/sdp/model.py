"""Trained parsers, from the plain data of a model file."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.learn.mixture import unpack_for_scoring
from amrbatch.sdp.files import FORMATS
from amrbatch.sdp.graphs import UNKNOWN, SemanticGraph
from amrbatch.sdp.inventory import Inventory
from amrbatch.sdp.nodes import MAX_LABELS, Nodes
from amrbatch.sdp.relations import Design, RelationParser
from amrbatch.sdp.structures import Decoded
from amrbatch.sdp.templates import KINDS
from amrbatch.store.shapes import checked_names
from amrbatch.text.builtin import BuiltinAnnotator
from amrbatch.text.sentence import Sentence, Token


def checked_design(packed: Mapping[str, Any]) -> Design:
    templates, groups, unique, threshold, is_connected = (packed[field] for field in Design._fields)
    if not 0 <= threshold < 1:
        raise ValueError("the pruner's threshold is no probability")
    return Design(
        {kind: checked_names(templates.get(kind, []), "the feature templates") for kind in KINDS},
        checked_names(groups, "the parts"),
        [range(MAX_LABELS)[label] for label in unique],
        threshold,
        bool(is_connected),
    )


class TrainedRelations:
    """`content` has the `design`, and the weights of the `pruner` and of the `model`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._parser = RelationParser(checked_design(content["design"]))
        self._pruner, self._weights = (
            unpack_for_scoring(content["pruner"]),
            unpack_for_scoring(content["model"]),
        )

    def decode(self, batch: Sequence[Nodes]) -> list[Decoded]:
        pruned = [(nodes, self._parser.candidates(nodes, self._pruner)) for nodes in batch]
        return [self._parser.decode(nodes, candidates, self._weights) for nodes, candidates in pruned]


class Preparer:
    """Gives a file's tokens their lemmas, tags and tree. With `trusts_file`, only those that it lacks."""

    def __init__(self, annotator: BuiltinAnnotator, *, trusts_file: bool) -> None:
        self.annotator = annotator
        self._trusts_file = trusts_file

    def prepared(self, given: Sentence) -> Sentence:
        if self._trusts_file and all(token.deprel != UNKNOWN for token in given.tokens):
            return given._replace(tokens=tuple(map(_completed, given.tokens)))
        analysed = self.annotator.annotate_tokens([token.text for token in given.tokens])
        tokens = []
        for old, new in zip(given.tokens, analysed, strict=True):
            kept = {"lemma": old.lemma, "xpos": old.xpos} if self._trusts_file else {}
            known: dict[str, Any] = {field: value for field, value in kept.items() if value != UNKNOWN}
            tokens.append(new._replace(start=old.start, end=old.end, **known))
        return given._replace(tokens=tuple(tokens))


def _completed(token: Token) -> Token:
    """Many treebanks have only universal tags, and some have no lemmas."""
    token = token._replace(lemma=token.text) if token.lemma == UNKNOWN else token
    return token._replace(xpos=token.upos) if token.xpos == UNKNOWN else token


class ArcParser:
    """`content` has the `inventory` and the `relations`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._inventory = Inventory(content["inventory"])
        self._relations = TrainedRelations(content["relations"])

    def parse(self, graph_id: str, sentence: Sentence) -> SemanticGraph:
        """The sentence has been annotated or `prepared`."""
        [decoded] = self._relations.decode([self._inventory.nodes(sentence.tokens)])
        return self._inventory.filled(SemanticGraph(graph_id, sentence), decoded.structure)


class SemanticParser(ArcParser):
    def __init__(self, annotator: BuiltinAnnotator, content: Mapping[str, Any]) -> None:
        self.preparer = Preparer(annotator, trusts_file=content["annotation"] == "given")
        self.format = FORMATS[FORMATS.index(content["format"])]  # that of its training data
        super().__init__(content)
