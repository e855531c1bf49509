"""A model's classifiers, to and from plain data: one table, or a mixture of which each step draws one."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from amrbatch.learn.packing import unpack_weights
from amrbatch.learn.quantising import LARGEST, pack_quantised, unpack_coded, unpack_quantised
from amrbatch.learn.weights import Table, Weights


class Mixture(NamedTuple):
    parts: list[Weights]
    shares: list[float]  # of each part; they add up to 1


Classifiers = Weights | Mixture


def pack_classifiers(
    parts: Sequence[tuple[dict[str, Any], float]], keep: int | None = None
) -> dict[str, Any]:
    """From packed weights and their shares. With `keep`, each has only that many weights, of a byte each."""
    tables = [packed if keep is None else pack_quantised(unpack_weights(packed), keep) for packed, _ in parts]
    return tables[0] if len(tables) == 1 else {"parts": tables, "shares": [share for _, share in parts]}


def unpack_classifiers(packed: Mapping[str, Any]) -> Classifiers:
    """ValueError if the sizes do not fit, or a number is not finite."""
    if "parts" not in packed:
        return unpack_table(packed)
    shares = [float(share) for share in packed["shares"]]
    if len(shares) != len(packed["parts"]) or not math.isclose(sum(shares), 1) or min(shares) < 0:
        raise ValueError("a mixture needs a share for each classifier, and they must add up to 1")
    return Mixture([unpack_table(part) for part in packed["parts"]], shares)


def unpack_for_scoring(packed: Mapping[str, Any]) -> Table:
    """Like `unpack_table`, but quantised weights stay at a byte each."""
    return unpack_coded(packed) if "codes" in packed else unpack_table(packed)


def unpack_table(packed: Mapping[str, Any]) -> Weights:
    if "codes" in packed:
        return unpack_quantised(packed)
    weights = unpack_weights(packed)
    if not (np.abs(np.frombuffer(packed["values"], "<f4")) < LARGEST).all():
        raise ValueError("a weight is infinite, nearly so, or not a number")
    return weights
