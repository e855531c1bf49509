"""What the training graphs say of labels and senses, and with that, a sentence as the parser's nodes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from amrbatch.learn.hashing import hash_text
from amrbatch.learn.mixing import Record
from amrbatch.sdp.context import Context
from amrbatch.sdp.graphs import TOP_LABEL, Dependency, SemanticGraph
from amrbatch.sdp.markers import general_label, specific_label
from amrbatch.sdp.nodes import MAX_LABELS, Nodes, label_set
from amrbatch.sdp.scoring import Counts, agreement
from amrbatch.sdp.structures import TOP, Profile, Structure
from amrbatch.store.shapes import check_lists, checked_names
from amrbatch.text.sentence import Token

ANY_LABEL = "dep"  # the only one, in a model without labels

_NO_SENSE = ""  # of a predicate that has none
_LEMMA = "*"  # stands for the lemma at the start of a sense
_MOST_SENSES = 24  # of a lemma
_TAG_SENSES = 4
_TAG_LEMMAS = 3  # a sense is common for a tag once that many of its lemmas have had it
_REPEATS = 0.002  # of the predicates with a role that counts as unique, this share may have it twice


def learn_inventory(graphs: Iterable[SemanticGraph], groups: Collection[str]) -> dict[str, Any]:
    """The content of an `Inventory`. `groups` says whether there are to be predicates, labels and tops."""
    holders: Counter[str] = Counter()
    repeaters: Counter[str] = Counter()
    ends: dict[str, dict[str, set[str]]] = {"outgoing": defaultdict(set), "incoming": defaultdict(set)}
    senses: dict[str, Counter[str]] = defaultdict(Counter)
    for graph in graphs:
        tokens, arcs = graph.sentence.tokens, _general_arcs(graph, groups)
        for (_, label), count in Counter((predicate, label) for predicate, _, label in arcs).items():
            holders[label] += 1
            repeaters[label] += count > 1
        for predicate, argument, label in arcs:
            ends["incoming"][tokens[argument - 1].xpos].add(label)
            if predicate:
                ends["outgoing"][tokens[predicate - 1].xpos].add(label)
        for token, sense in _general_senses(graph).items() if "predicates" in groups else ():
            lemma, tag = _keys(tokens[token - 1])
            senses[tag][sense] += not senses[lemma][sense]
            senses[lemma][sense] += 1
    labels = list(dict.fromkeys([TOP_LABEL, *dict(holders.most_common())]))[:MAX_LABELS]
    numbers = {label: number for number, label in enumerate(labels)}
    return {
        "labels": labels,
        "groups": sorted(groups),
        "unique": [numbers[label] for label in labels if repeaters[label] <= _REPEATS * holders[label]],
        "senses": {key: _usual(key, counts) for key, counts in senses.items()},
        **{
            end: {
                tag: sorted(numbers[label] for label in seen & numbers.keys()) for tag, seen in tags.items()
            }
            for end, tags in ends.items()
        },
    }


def _keys(token: Token) -> tuple[str, str]:
    return f"lemma {token.lemma.lower()}", f"tag {token.xpos}"


def _usual(key: str, counts: Counter[str]) -> list[str]:
    most, least = (_TAG_SENSES, _TAG_LEMMAS) if key.startswith("tag") else (_MOST_SENSES, 1)
    return [sense for sense, count in counts.most_common(most) if count >= least]


def _general_arcs(graph: SemanticGraph, groups: Collection[str]) -> list[Dependency]:
    arcs = [
        Dependency(0, arc.argument, TOP_LABEL) for arc in graph.arcs if not arc.predicate and "tops" in groups
    ]
    for predicate, argument, label in graph.arcs:
        if predicate not in (0, argument):
            general = general_label(label, graph.sentence.tokens, argument - 1)
            arcs.append(Dependency(predicate, argument, general if "labels" in groups else ANY_LABEL))
    return arcs


def _general_senses(graph: SemanticGraph) -> dict[int, str]:
    senses = {predicate: _NO_SENSE for predicate, _, _ in graph.arcs if predicate}
    for token, sense in graph.senses:
        lemma = graph.sentence.tokens[token - 1].lemma.lower()
        senses[token] = (
            _LEMMA + sense[len(lemma) :] if sense.startswith((f"{lemma}.", f"{lemma}_")) else sense
        )
    return senses


class Inventory:
    """The `Framing` of semantic dependencies. An arc may have the labels seen with both its tags."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._labels = checked_names(content["labels"], "the labels")
        self._numbers = {label: number for number, label in enumerate(self._labels)}
        self._groups = checked_names(content["groups"], "the parts")
        self._senses: dict[str, list[str]] = content["senses"]
        check_lists(self._senses.values(), "the senses", _MOST_SENSES)
        for senses in self._senses.values():
            checked_names(senses, "the senses")
        if not all(self._labels):
            raise ValueError("a label is empty")
        known = range(len(self._labels))
        self._outgoing, self._incoming = (
            {tag: label_set(known[label] for label in labels) for tag, labels in content[end].items()}
            for end in ("outgoing", "incoming")
        )
        self._any = label_set(known[TOP + 1 :])

    def nodes(self, tokens: Sequence[Token]) -> Nodes:
        nodes = []
        for index, token in enumerate(tokens):
            senses = list(map(hash_text, self._senses_of(token)))
            outgoing, incoming = (
                self._outgoing.get(token.xpos, b""),
                self._incoming.get(token.xpos, self._any),
            )
            nodes.append((index, index, Profile(outgoing, incoming, (), senses)))
        return Nodes(Context(tokens), nodes)

    def _senses_of(self, token: Token) -> list[str]:
        return list(dict.fromkeys(sense for key in _keys(token) for sense in self._senses.get(key, ())))

    def filled(self, graph: SemanticGraph, structure: Structure) -> SemanticGraph:
        """The sentence of `graph`, with the arcs and senses of `structure`."""
        tokens = graph.sentence.tokens
        arcs = [
            Dependency(predicate, argument, specific_label(self._labels[label], tokens, argument - 1))
            for predicate, argument, label in structure.arcs
        ]
        senses = []
        for token, place in structure.senses:
            if sense := self._senses_of(tokens[token - 1])[place]:
                senses.append(
                    (token, tokens[token - 1].lemma.lower() + sense[1:] if sense[0] == _LEMMA else sense)
                )
        return graph._replace(arcs=arcs, senses=senses)

    def problem(self, example: Record) -> tuple[Nodes, Structure]:
        graph = SemanticGraph.unpack(example)
        tokens = graph.sentence.tokens
        arcs = [(arc[0], arc[1], self._numbers.get(arc[2], -1)) for arc in _general_arcs(graph, self._groups)]
        senses = [
            (token, offered.index(sense))
            for token, sense in _general_senses(graph).items()
            if sense in (offered := self._senses_of(tokens[token - 1]))
        ]
        return self.nodes(tokens), Structure(arcs, senses)

    def counts(self, example: Record, structure: Structure) -> Counts:
        gold = SemanticGraph.unpack(example)
        found = agreement(self.filled(gold, structure), gold)
        return found.labelled if "labels" in self._groups else found.unlabelled
