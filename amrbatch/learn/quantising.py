"""Weight tables made small for shipping: the least weights are dropped, and the rest take a byte each."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from amrbatch.learn.coded import CodedWeights, spread_codes
from amrbatch.learn.packing import checked_size, pack_sparse
from amrbatch.learn.weights import Weights

_LEVELS = 127  # on each side of zero
LARGEST = 1e30  # so that no sum of weights is too much for a float32


def pack_quantised(weights: Weights, keep: int) -> dict[str, Any]:
    """Keep at most `keep` weights. A byte holds the square root, so small weights get finer steps."""
    sizes = np.abs(weights.table)
    largest = float(sizes.max()) or 1.0
    floor = np.partition(sizes, -keep - 1)[-keep - 1] if keep < len(sizes) else 0
    codes = (np.sign(weights.table) * np.rint(np.sqrt(sizes / largest) * _LEVELS)).astype(np.int8)
    used = (sizes > floor) & (codes != 0)
    return {"bits": weights.bits, "largest": largest, **pack_sparse(used, codes=codes)}


def unpack_coded(packed: Mapping[str, Any]) -> CodedWeights:
    """ValueError if the sizes do not fit, or a weight would not be finite."""
    if not 0 < packed["largest"] < LARGEST:
        raise ValueError("the largest weight of a table is not a positive, finite number")
    checked_size(packed)
    return CodedWeights(spread_codes(packed["used"], packed["codes"]), packed["largest"] / _LEVELS**2)


def unpack_quantised(packed: Mapping[str, Any]) -> Weights:
    return unpack_coded(packed).decoded()
