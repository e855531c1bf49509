"""Build word clusters in Liang's `paths` format, for the job key `clusters`. Run it in a clone:

python -m ops.clusters brown -o brown.paths
python -m ops.clusters vectors -o vectors.paths

brown     Brown's algorithm on the training sentences of the corpora
vectors   a hierarchy over the vectors of all-MiniLM-L6-v2, for its own words, PropBank's and those of the
          training sentences. It needs onnxruntime, tokenizers and huggingface_hub, and downloads the model.

A word's count is that in the distinct training sentences, so it may be 0.
"""

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from amrbatch.errors import AmrbatchError, InputError
from amrbatch.store.files import write_whole
from ops.clusters.brown import brown_paths
from ops.clusters.texts import CORPORA, propbank_words, training_sentences
from ops.clusters.vectors import PACKAGES, vector_paths

MIN_COUNTS = {"brown": 3, "vectors": 2}
"""A rarer word of the text is left out, so that a parser also learns from words that have no cluster."""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "python -m ops.clusters", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("method", choices=list(MIN_COUNTS))
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--corpora", nargs="+", default=CORPORA, help=f"default: {' '.join(CORPORA)}")
    parser.add_argument("--classes", type=int, default=256, help="for brown; default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="for vectors; default: %(default)s")
    options = parser.parse_args(arguments)
    try:
        _check(options)
        _build(options)
    except (AmrbatchError, OSError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


def _check(options: argparse.Namespace) -> None:
    if options.classes < 2:
        raise InputError("--classes must be 2 or more")
    if options.seed < 0:
        raise InputError("--seed must be 0 or more")
    if options.output.is_dir() or not options.output.parent.is_dir():
        raise InputError("cannot write here; name a file in a folder that exists", options.output)
    if options.method == "vectors" and not all(map(find_spec, PACKAGES)):
        raise InputError(f"this method needs more packages; run: pip install {' '.join(PACKAGES.values())}")


def _build(options: argparse.Namespace) -> None:
    sentences = training_sentences(options.corpora)
    counts = Counter(word for sentence in sentences for word in sentence)
    min_count = MIN_COUNTS[options.method]
    if options.method == "brown":
        paths = brown_paths(sentences, options.classes, min_count)
    else:
        words = {word for word in counts if counts[word] >= min_count and any(map(str.isalpha, word))}
        paths = vector_paths(words | propbank_words(), options.seed)
    write_whole(options.output, format_paths(paths, counts).encode())
    print(f"{options.output}: {len(paths):,} words, {len(set(paths.values())):,} clusters", file=sys.stderr)


def format_paths(paths: Mapping[str, str], counts: Counter[str]) -> str:
    """Cluster by cluster, with the most frequent words first."""
    words = sorted(paths, key=lambda word: (paths[word], -counts[word], word))
    return "".join(f"{paths[word]}\t{word}\t{counts[word]}\n" for word in words)


if __name__ == "__main__":
    logging.basicConfig(level=logging.ERROR)  # flaws in a corpus's graphs do not touch its words
    sys.exit(main())
