"""Weight tables as plain data for files. Most weights are zero, so only the others are kept."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from amrbatch.learn.weights import Weights, table_size

_BLOCK = 1 << 16


def pack_sparse(used: NDArray[np.bool_], **arrays: NDArray[Any]) -> dict[str, Any]:
    """A bitmap of the `used` places, and each array's little-endian values there."""
    packed = {name: _select(array, used).view(np.uint8).data for name, array in arrays.items()}
    return {"used": np.packbits(used).data, **packed}


def _select(array: NDArray[Any], used: NDArray[np.bool_]) -> NDArray[Any]:
    """`array[used]`, several times as fast, and with little memory besides the result."""
    selected = np.empty(np.count_nonzero(used), array.dtype)
    for places, part in _blocks(used):
        selected[part] = array[places]
    return selected


def _blocks(used: NDArray[np.bool_]) -> Iterator[tuple[NDArray[np.intp], slice]]:
    """The used places, a block at a time, and where their values are among all the values."""
    count = 0
    for start in range(0, len(used), _BLOCK):
        places = start + np.flatnonzero(used[start : start + _BLOCK])
        yield places, slice(count, count + len(places))
        count += len(places)


def unpack_sparse(packed: Mapping[str, Any], name: str, stored: DTypeLike, into: NDArray[Any]) -> None:
    """Write one array of `pack_sparse` over the used places of `into`. ValueError if it does not fit."""
    used = np.unpackbits(np.frombuffer(packed["used"], np.uint8)).view(np.bool_)
    values = np.frombuffer(packed[name], stored)
    if len(used) != len(into) or np.count_nonzero(used) != len(values):
        raise ValueError(f"the array '{name}' does not have the size that its table needs")
    for places, part in _blocks(used):
        into[places] = values[part]


def pack_weights(weights: Weights) -> dict[str, Any]:
    return {"bits": weights.bits, **pack_sparse(weights.table != 0, values=weights.table)}


def checked_size(packed: Mapping[str, Any]) -> int:
    """The size that `bits` asks for, if the bitmap bears it out: a small file cannot ask for gigabytes."""
    if type(packed["bits"]) is not int:
        raise ValueError("the bits of a weight table are not a whole number")
    size = table_size(packed["bits"])
    if 8 * memoryview(packed["used"]).nbytes != size:
        raise ValueError("the bitmap of a weight table does not have the size of that table")
    return size


def unpack_weights(packed: Mapping[str, Any]) -> Weights:
    """ValueError if the sizes do not fit."""
    table = np.zeros(checked_size(packed), np.float32)
    unpack_sparse(packed, "values", "<f4", table)
    return Weights(table)
