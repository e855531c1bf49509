"""Sending work to local workers, with one copy of each weight table for all of them."""

import io
import pickle
from pathlib import Path
from typing import Any

import numpy as np

from amrbatch.learn.coded import CodedWeights
from amrbatch.learn.weights import Weights


def _map_weights(path: Path) -> Weights:
    return Weights(np.memmap(path, np.float32, "r"))


def _map_codes(path: Path, step: float) -> CodedWeights:
    return CodedWeights(np.memmap(path, np.int8, "r"), step)


class _Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO, folder: Path) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._folder = folder
        self._count = 0

    def reducer_override(self, value: Any) -> Any:
        if not isinstance(value, Weights | CodedWeights):
            return NotImplemented
        self._count += 1
        path = self._folder / f"weights-{self._count}"
        if isinstance(value, CodedWeights):
            path.write_bytes(value.codes.data)
            return _map_codes, (path, value.step)
        path.write_bytes(value.table.data)
        return _map_weights, (path,)


def pickle_sharing_weights(work: object, folder: Path) -> bytes:
    """Pickle for a pipe. Weights go into files in `folder`, which are mapped read-only on unpickling."""
    file = io.BytesIO()
    _Pickler(file, folder).dump(work)
    return file.getvalue()
