"""How fast `amrbatch parse` goes from raw text to PENMAN, and how much memory it takes.

    python -m ops.bench.studies.parsing --corpus little-prince --lines 20000 --workers 1 2

The input is the corpus's sentences, over and over. Start-up is the time for one line, and is taken off.
Last comes the time for a token, in one process, in sentences of each of `--lengths`.
"""

import argparse
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_parser
from amrbatch.text.tokens import tokenise
from ops.bench.measuring import MB, Usage, watch


def parse(sentences: list[str], lines: int, options: list[object]) -> Usage:
    with tempfile.TemporaryDirectory() as root:
        path = Path(root, "sentences.txt")
        with path.open("w") as file:
            file.writelines(f"{sentence}\n" for sentence in islice(cycle(sentences), lines))
        return watch("parse", path, *options)


def time_lengths(sentences: list[str], options: argparse.Namespace) -> None:
    """Every length gets the same stream of tokens: the sentences, joined by "and"."""
    parser = load_parser(options.model)
    text = " , and ".join(sentence.rstrip(".?! ") for sentence in sentences)
    tokens = list(islice(cycle(text[start:end] for start, end in tokenise(text)), options.tokens))
    for length in options.lengths:
        texts = [" ".join(tokens[start : start + length]) for start in range(0, len(tokens), length)]
        seconds = []
        for _ in range(options.repeats):
            start = time.perf_counter()
            for text in texts:
                parser.parse(text).penman("1", text)
            seconds.append(time.perf_counter() - start)
        each = median(seconds) / len(tokens)
        print(f"{length} tokens: {1e3 * each * length:.2f} ms a sentence, {1e6 * each:.0f} µs a token")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--corpus", default="starter")
    parser.add_argument("--lines", type=int, nargs="+", default=[10_000])
    parser.add_argument("--workers", type=int, nargs="+", default=[1])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--lengths", type=int, nargs="*", default=[20, 50, 100, 200, 400])
    parser.add_argument("--tokens", type=int, default=40_000, help="to parse at each length")
    options = parser.parse_args()

    sentences = [entry.sentence for split in read_named(options.corpus).values() for entry in split.entries]
    print(f"{sum(len(sentence.split()) for sentence in sentences) / len(sentences):.1f} words a sentence")
    for workers in options.workers:
        flags: list[object] = ["--model", options.model] if options.model else []
        flags += ["--workers", workers] if workers > 1 else []
        start_up = median(parse(sentences, 1, flags).seconds for _ in range(options.repeats))
        for lines in options.lines:
            usages = [parse(sentences, lines, flags) for _ in range(options.repeats)]
            rate = lines / (median(usage.seconds for usage in usages) - start_up)
            peak = max(usage.held for usage in usages) / MB
            print(
                f"{workers} workers, {lines:,} lines: {rate:,.0f}/s, {peak:.0f}MB, start-up {start_up:.2f} s"
            )
    time_lengths(sentences, options)


if __name__ == "__main__":
    main()
