"""The board on which the rule aligner builds its fragments."""

from collections.abc import Iterable, Mapping, Sequence

from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.align.structure import Structure
from amrbatch.amr.distances import tree_distance
from amrbatch.amr.graph import Graph
from amrbatch.amr.word import Word

_FAR = 6  # tree distances beyond this are all equally bad


class Board(Structure):
    """A graph and its words, and which of them are already taken."""

    def __init__(self, graph: Graph, words: Sequence[Word]) -> None:
        super().__init__(graph)
        self.words = words
        self.forms = [word.text.lower() for word in words]
        self.fragments: list[Fragment] = []
        self.fragment_of: dict[int, Fragment] = {}
        self._taken = [False] * len(words)

    def free_nodes(self) -> list[int]:
        return [node for node in range(len(self.labels)) if node not in self.fragment_of]

    def free_words(self) -> list[int]:
        return [index for index, taken in enumerate(self._taken) if not taken]

    def is_free(self, start: int, end: int) -> bool:
        return end <= len(self._taken) and not any(self._taken[start:end])

    def align(self, nodes: list[int], start: int, end: int) -> None:
        fragment = Fragment(start, end, nodes, [])
        self.fragments.append(fragment)
        self.fragment_of.update(dict.fromkeys(nodes, fragment))
        self._taken[start:end] = [True] * (end - start)

    def attach(self, node: int, beside: int) -> None:
        """Put a free node into the fragment of an aligned one."""
        if node not in self.fragment_of and beside in self.fragment_of:
            self.fragment_of[node] = self.fragment_of[beside]
            self.fragment_of[node].attached.append(node)

    def strain(self, node: int, word: int) -> float:
        """How far the word is from those of the node's neighbours, or else of their neighbours."""
        near: Iterable[int] = self.neighbours(node)
        for _ in range(3):
            places = [self.fragment_of[other].end - 1 for other in near if other in self.fragment_of]
            if places:
                distances = (
                    min(tree_distance(self.words, word, place), _FAR) + abs(word - place) / 100
                    for place in places
                )
                return sum(distances) / len(places)
            near = dict.fromkeys(further for other in near for further in self.neighbours(other))
        return _FAR

    def settle(self, options: Mapping[int, Sequence[int]], most_strain: float = float("inf")) -> None:
        """Give nodes one free word each from their options, a word's place in its list counting a little.

        Nodes whose word is beyond doubt go first, so that they can guide the others.
        """
        options = {node: words for node, words in options.items() if words}
        while options:
            wanted = [word for words in options.values() for word in words]
            pairs = [
                (node, words[0])
                for node, words in options.items()
                if len(words) == 1 and wanted.count(words[0]) == 1 and most_strain == float("inf")
            ]
            if not pairs:
                strain, node, word = min(
                    (self.strain(node, word) + rank / 10, node, word)
                    for node, words in options.items()
                    for rank, word in enumerate(words)
                )
                if strain > most_strain:
                    return
                pairs = [(node, word)]
            for node, word in pairs:
                self.align([node], word, word + 1)
            options = {
                node: free
                for node, words in options.items()
                if node not in self.fragment_of
                and (free := [word for word in words if not self._taken[word]])
            }
