import numpy as np
from numpy.typing import NDArray

MIN_BITS: int
MAX_BITS: int

def table_size(bits: int) -> int: ...

class Weights:
    def __init__(self, table: NDArray[np.float32]) -> None: ...
    @property
    def table(self) -> NDArray[np.float32]: ...
    @property
    def bits(self) -> int: ...
