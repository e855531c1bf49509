"""A hierarchy over the vectors that a sentence encoder gives to words on their own."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

Vectors = NDArray[np.float32]

MODEL = "Xenova/all-MiniLM-L6-v2"
"""The ONNX copy of sentence-transformers/all-MiniLM-L6-v2."""

PACKAGES = {
    "onnxruntime": "onnxruntime",
    "tokenizers": "'tokenizers>=1'",
    "huggingface_hub": "huggingface_hub",
}
"""The modules that `encode` needs, and how to ask pip for each."""

DEPTH = 12
"""The longest prefix of a path that a feature reads."""

_BATCH = 128
_COMPONENTS = 64
_STARTS = 4
_MOST_ROUNDS = 30
_LEAST_SHARE = 0.3  # of a cluster, for each of its halves


def vector_paths(more_words: Iterable[str], seed: int) -> dict[str, str]:
    """The path of each whole word of the model's vocabulary, and of `more_words`."""
    words, vectors = encode(more_words)
    return dict(zip(words, hierarchy(vectors, DEPTH, seed), strict=True))


def encode(more_words: Iterable[str]) -> tuple[list[str], Vectors]:
    """The model's own whole words and `more_words`, with a vector for each."""
    import onnxruntime
    from huggingface_hub import hf_hub_download
    from tokenizers import Tokenizer

    tokeniser = Tokenizer.from_pretrained(MODEL).compile()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    weights = hf_hub_download(MODEL, "onnx/model.onnx")
    model = onnxruntime.InferenceSession(weights, options, providers=["CPUExecutionProvider"])

    own_words = (word for word in tokeniser.get_vocab() if word.isascii() and word.isalpha())
    pieces = {word: tokeniser.encode(word, padding=None).ids for word in {*own_words, *more_words}}
    unknown = tokeniser.token_to_id("[UNK]")
    words = sorted(
        (word for word in pieces if unknown not in pieces[word]), key=lambda w: (len(pieces[w]), w)
    )
    vectors = []
    for _, alike in groupby((pieces[word] for word in words), len):  # so that no batch needs padding
        rows = np.array(list(alike), dtype=np.int64)
        for ids in np.split(rows, range(_BATCH, len(rows), _BATCH)):
            inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": 0 * ids}
            vectors.append(_pooled(model.run(None, inputs)[0]))
    return words, np.concatenate(vectors)


def _pooled(states: Vectors) -> Vectors:
    """The state of the closing [SEP]. The usual mean of all states tells more of spelling, less of kind."""
    return states[:, -1].copy()


def hierarchy(vectors: Vectors, depth: int, seed: int) -> list[str]:
    """The path of each vector in a tree of repeated 2-means. A vector that is alone goes no deeper."""
    points = _directions(vectors)
    random = np.random.default_rng(seed)
    paths = [""] * len(points)
    pending = [("", np.arange(len(points)))]
    while pending:
        path, members = pending.pop()
        if len(path) == depth or len(members) < 2:
            for member in members:
                paths[member] = path or "0"
        else:
            side = _halves(points[members], random)
            pending += [(path + "0", members[~side]), (path + "1", members[side])]
    return paths


def _directions(vectors: Vectors) -> Vectors:
    """Centred, cut to their main principal components, and of length 1."""
    centred = vectors - vectors.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    points: Vectors = centred @ axes[:, -_COMPONENTS:]
    points /= np.linalg.norm(points, axis=1, keepdims=True).clip(min=1e-9)
    return points


def _halves(points: Vectors, random: np.random.Generator) -> NDArray[np.bool_]:
    """The best split from several random starts: that with the most variance between its sides."""
    points = points - points.mean(axis=0)

    def separation(side: NDArray[np.bool_]) -> float:
        return float(np.square(side @ points).sum() / (side.sum() * (~side).sum()))

    starts = (random.choice(points, 2, replace=False) for _ in range(_STARTS))
    return max((_two_means(points, *means) for means in starts), key=separation)


def _two_means(points: Vectors, first: Vectors, second: Vectors) -> NDArray[np.bool_]:
    """Which points go with the second mean. The border moves where a side would get too few."""
    least = max(1, int(_LEAST_SHARE * len(points)))
    side = np.zeros(len(points), dtype=bool)
    for _ in range(_MOST_ROUNDS):
        leaning = points @ (second - first) - (second @ second - first @ first) / 2
        size = np.clip((leaning > 0).sum(), least, len(points) - least)
        before, side = side, np.zeros_like(side)
        side[np.argsort(-leaning, kind="stable")[:size]] = True
        if np.array_equal(side, before):
            break
        first, second = ~side @ points / int(len(points) - size), side @ points / int(size)
    return side
