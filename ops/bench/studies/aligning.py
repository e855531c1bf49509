"""How fast the shipped LEAMR aligner is on one core, annotation aside, what it covers, and how long EM takes.

python -m ops.bench.studies.aligning little-prince bio
"""

import argparse
import tempfile
from pathlib import Path

from amrbatch.amr.align.leamr.aligner import Leamr
from amrbatch.amr.align.scoring import score_alignments
from amrbatch.amr.align.tokens import tokens_of, words_between_spaces
from amrbatch.amr.graph import without_wiki
from amrbatch.job.aligning import read_entries
from amrbatch.job.loading import load_aligner
from amrbatch.text.sentence import Annotator
from ops.bench.measuring import median_rate, watch


def aligning(corpus: str, annotator: Annotator, leamr: Leamr, repeats: int) -> str:
    entries = read_entries(corpus, skip_invalid=False)
    graphs = [without_wiki(entry.graph) for entry in entries]
    texts = [" ".join(tokens_of(entry)) for entry in entries]
    words = list(map(words_between_spaces, annotator.annotate(texts)))
    layers = list(map(leamr.align, graphs, words))
    rate = median_rate(len(graphs), lambda: list(map(leamr.align, graphs, words)), repeats)
    coverage = min(
        row.coverage for row in score_alignments(zip(graphs, layers, layers, strict=True)).values()
    )
    return f"{sum(map(len, words)) / len(words):.1f} tokens, {rate:,.0f} sentences/s, coverage {coverage:.2%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="+", help="EM is timed on the first")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    annotator, leamr = load_aligner()
    for corpus in options.corpora:
        print(f"{corpus}: {aligning(corpus, annotator, leamr, options.repeats)}")
    with tempfile.TemporaryDirectory() as root:
        usage = watch(
            "run", "leamr", "--corpus", options.corpora[0], "--set=reuse=false", "--out", Path(root, "run")
        )
        print(f"annotation and EM on the training set of {options.corpora[0]}: {usage.seconds:.1f} s")


if __name__ == "__main__":
    main()
