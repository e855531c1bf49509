from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from amrbatch.learn.weights import Weights

class Online:
    examples: int
    def __new__(cls, rule: str, c: float, start: Weights, squares: Weights | None) -> Online: ...
    @property
    def weights(self) -> Weights: ...
    def add_vector(self, vector: Mapping[int, float]) -> None: ...
    def update(self, loss: float) -> int: ...
    def changed(
        self,
    ) -> tuple[NDArray[np.uint32], NDArray[np.float32], NDArray[np.float32], NDArray[np.float32]]: ...
