from collections.abc import Mapping

from amrbatch.learn.online import Online
from amrbatch.learn.weights import Table
from amrbatch.sdp.decoding import Decoding
from amrbatch.sdp.features import Features
from amrbatch.sdp.parts import Parts
from amrbatch.sdp.structures import Structure

class Scorer:
    def __new__(
        cls, parts: Parts, features: Mapping[str, Features], scores_arcs: bool, weights: Table
    ) -> Scorer: ...
    def add_costs(self, gold: Structure, wrong: float, missed: float) -> None: ...
    def learn(self, decoding: Decoding, learner: Online) -> bool: ...
