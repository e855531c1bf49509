"""The transition parser's side of training: its task for the learning engine."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal

from amrbatch.amr.examples import Example
from amrbatch.amr.graph import Graph
from amrbatch.amr.labels import plain
from amrbatch.amr.numbering import unnumbered_edges
from amrbatch.amr.parser import Parse
from amrbatch.amr.smatch import score_pair
from amrbatch.amr.transition.candidates import Candidates
from amrbatch.amr.transition.episodes import Parsing, Training
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.lexicon import Lexicon
from amrbatch.amr.transition.output import build_parse
from amrbatch.amr.transition.target import Target
from amrbatch.amr.transition.views import Stand
from amrbatch.amr.word import Word
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.search import decode, follow_expert

Loss = Literal["naive-smatch", "smatch"]


class TransitionTask:
    """Everything of the parser but its weights. Examples are records of `demonstration.aligned`."""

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
