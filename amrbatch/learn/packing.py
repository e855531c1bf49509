"""Weight tables as plain data for files. Most weights are zero, so only the others are kept."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from amrbatch.learn.weights import Weights, table_size


def pack_sparse(used: NDArray[np.bool_], **arrays: NDArray[Any]) -> dict[str, Any]:
    """A bitmap of the `used` places, and each array's little-endian values there."""
    places = np.flatnonzero(used)
    packed = {"used": np.packbits(used).tobytes()}
    for name, array in arrays.items():
        packed[name] = array[places].astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
    return packed


def unpack_sparse(packed: Mapping[str, Any], name: str, stored: DTypeLike, into: NDArray[Any]) -> None:
    """Write one array of `pack_sparse` over the used places of `into`. ValueError if it does not fit."""
    used = np.unpackbits(np.frombuffer(packed["used"], np.uint8)).view(np.bool_)
    places = np.flatnonzero(used)
    values = np.frombuffer(packed[name], stored)
    if len(used) != len(into) or len(places) != len(values):
        raise ValueError(f"the array '{name}' does not have the size that its table needs")
    into[places] = values


def pack_weights(weights: Weights) -> dict[str, Any]:
    return {"bits": weights.bits, **pack_sparse(weights.table != 0, values=weights.table)}


def unpack_weights(packed: Mapping[str, Any]) -> Weights:
    table = np.zeros(table_size(packed["bits"]), np.float32)
    unpack_sparse(packed, "values", "<f4", table)
    return Weights(table)
