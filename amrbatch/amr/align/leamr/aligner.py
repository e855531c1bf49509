"""The pipeline of section 5.1, in which each layer builds on those before it."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.align.layers import Layers
from amrbatch.amr.align.leamr import reentrancies, relations, subgraphs
from amrbatch.amr.align.leamr.cooccurrence import Cooccurrence
from amrbatch.amr.align.leamr.parameters import Events, Parameters
from amrbatch.amr.align.leamr.scene import Scene
from amrbatch.amr.graph import Graph
from amrbatch.amr.word import Word
from amrbatch.errors import InputError

VERSION = 1
ITERATIONS = 2  # of EM for each layer, unless a job says otherwise
LAYERS = {
    "subgraphs": subgraphs.DISTRIBUTIONS,
    "relations": relations.DISTRIBUTIONS,
    "reentrancies": reentrancies.DISTRIBUTIONS,
}
"""In order, each with its number of distance distributions."""


class Leamr:
    """`content` has the `cooccurrence`, and the parameters of the layers from the first on, by name."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        if content["version"] > VERSION:
            raise InputError("this model's aligner is newer than this amrbatch; upgrade amrbatch")
        self._cooccurrence = Cooccurrence(content["cooccurrence"])
        self._parameters = {
            name: Parameters(content[name], size) for name, size in LAYERS.items() if name in content
        }

    def align(self, graph: Graph, words: Sequence[Word]) -> Layers:
        """The graph has no `:wiki`, and there is at least one word."""
        scene, layers = Scene(graph, words), Layers()
        for name in self._parameters:
            layers = self.add_layer(name, scene, layers)
        return layers

    def add_layer(self, name: str, scene: Scene, layers: Layers) -> Layers:
        parameters = self._parameters[name]
        if name == "subgraphs":
            return Layers(subgraphs.align_subgraphs(scene, self._cooccurrence, parameters))
        if name == "relations":
            return Layers(layers.subgraphs, relations.align_relations(scene, layers.subgraphs, parameters))
        added = reentrancies.align_reentrancies(scene, layers.subgraphs, layers.relations, parameters)
        return layers._replace(reentrancies=added)


def events_of(name: str, scene: Scene, layers: Layers) -> Events:
    if name == "subgraphs":
        return subgraphs.subgraph_events(scene, layers.subgraphs)
    if name == "relations":
        return relations.relation_events(scene, layers.subgraphs, layers.relations)
    return reentrancies.reentrancy_events(scene, layers.subgraphs, layers.reentrancies)
