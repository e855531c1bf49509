import numpy as np
from numpy.typing import NDArray

MIN_BITS: int
MAX_BITS: int

def table_size(bits: int) -> int: ...
def bits_of(size: int) -> int: ...

class Table:
    @property
    def bits(self) -> int: ...

class Weights(Table):
    def __init__(self, table: NDArray[np.float32]) -> None: ...
    @property
    def table(self) -> NDArray[np.float32]: ...
