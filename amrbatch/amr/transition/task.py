"""The transition parser's side of training: examples, the expert's first pass, and the task."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Literal

from amrbatch.amr.align.dictionaries import Related
from amrbatch.amr.align.fragments import word_of_each_node
from amrbatch.amr.examples import Example
from amrbatch.amr.graph import Graph
from amrbatch.amr.labels import plain
from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import Word
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.candidates import Candidates
from amrbatch.amr.transition.episodes import Parsing, Training
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.lexicon import (
    Lexicon,
    Sighting,
    Use,
    class_key,
    deprel_key,
    inserted_key,
    lemma_key,
    open_lexicon,
)
from amrbatch.amr.transition.output import build_parse
from amrbatch.amr.transition.target import Target, choose_target, unnumbered_edges
from amrbatch.amr.transition.views import Move, Stand
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.search import decode, follow_expert

Loss = Literal["naive-smatch", "smatch"]

_FALLBACK_RULES = (10, 11)  # their labels are not the gold graph's


class TransitionTask:
    """Everything of the parser but its weights. Examples are records of `aligned`."""

    def __init__(self, lexicon: Lexicon, templates: Sequence[str], clusters: Mapping[str, str]) -> None:
        self._lexicon = lexicon
        self._candidates = Candidates(lexicon)
        self._features = Features(templates)
        self._clusters = clusters
        self.loss: Loss = "naive-smatch"

    def parse(self, words: Sequence[Word], weights: Classifiers) -> Parse:
        if not words:
            return Parse()
        episode = Parsing(words, self._candidates, self._features, self._clusters)
        return build_parse(decode(episode, weights), words, self._lexicon.spellings)

    def episode(self, example: Mapping[str, Any]) -> Training:
        _, _, graph, words = Example.unpack(example)
        labels = [plain(node.label) for node in graph.nodes]
        gold = labels, unnumbered_edges(graph), Target(*example["target"])
        episode = Training(words, self._candidates, self._features, self._clusters, *gold)
        if self.loss == "smatch":
            episode.count_mistakes = partial(self._smatch_mistakes, words, graph)
        return episode

    def _smatch_mistakes(self, words: Sequence[Word], gold: Graph, stands: Sequence[Stand]) -> int:
        """The triples that only one of the graphs has."""
        right, built, wanted = score_pair(build_parse(stands, words, self._lexicon.spellings).graph, gold)
        return built + wanted - 2 * right

    def evaluate(self, example: Mapping[str, Any], weights: Classifiers) -> tuple[int, int, int]:
        _, _, gold, words = Example.unpack(example)
        return score_pair(self.parse(words, weights).graph, gold)

    def size(self, example: Mapping[str, Any]) -> int:
        return len(example["words"])

    def evaluate_expert(self, example: Mapping[str, Any]) -> tuple[int, int, int]:
        _, _, gold, words = Example.unpack(example)
        stands = follow_expert(self.episode(example))
        return score_pair(build_parse(stands, words, self._lexicon.spellings).graph, gold)


def aligned(example: Example, related: Related | None = None) -> dict[str, Any]:
    """The example's record, with the expert's target."""
    from amrbatch.amr.align.rules import align_by_rules  # here, so that parsing does not wait for it

    _, _, graph, words = example
    word_of = word_of_each_node(graph, words, align_by_rules(graph, words, related))
    return {**example.pack(), "target": choose_target(graph, words, word_of)}


def first_pass(example: Mapping[str, Any]) -> list[Sighting]:
    """Let the expert use any label of the gold graph, and see which it gives to which word."""
    _, _, graph, words = Example.unpack(example)
    roles = [role for role in Target(*example["target"]).roles if role]
    lexicon = open_lexicon([plain(node.label) for node in graph.nodes], roles)
    steps = TransitionTask(lexicon, (), {}).episode(example).demonstrate()
    written = {plain(node.label): node.label for node in graph.nodes}
    return [
        sighting
        for rule, move in steps
        if rule not in _FALLBACK_RULES
        for sighting in _sightings(move, written.get(move.label or "", ""), words)
    ]


def _sightings(move: Move, written: str, words: Sequence[Word]) -> Iterator[Sighting]:
    def key(stand: Stand) -> str:
        return inserted_key(stand.label) if stand.inserted else lemma_key(words[stand.word])

    sigma, label = move.sigma, move.label or ""
    if move.kind == "NextEdge" and move.beta is not None:
        yield Sighting(Use.HEAD_ROLE, label, key(sigma), None)
        yield Sighting(Use.TAIL_ROLE, label, key(move.beta), deprel_key(words[move.beta.site]))
    elif move.kind == "NextNode" and not sigma.inserted:
        yield Sighting(Use.CONCEPT, written or label, key(sigma), None)
    elif move.kind in ("Insert", "InsertBelow"):
        group = None if sigma.inserted else class_key(words[sigma.word])
        yield Sighting(Use.ABOVE if move.kind == "Insert" else Use.BELOW, written, key(sigma), group)
