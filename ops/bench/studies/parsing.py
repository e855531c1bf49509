"""How long `amrbatch parse` takes for one line, and how the time for a token grows with its sentence.

python -m ops.bench.studies.parsing --corpus little-prince
"""

import argparse
import tempfile
from pathlib import Path
from statistics import median

from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_parser
from ops.bench.measuring import watch
from ops.bench.studies.pace import microseconds_a_token
from ops.bench.tables import heading, row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--corpus", default="starter")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--lengths", type=int, nargs="+", default=[20, 50, 100, 200, 400])
    parser.add_argument("--tokens", type=int, default=8_000, help="to parse at each length")
    options = parser.parse_args()

    sentences = [entry.sentence for split in read_named(options.corpus).values() for entry in split.entries]
    with tempfile.TemporaryDirectory() as root:
        path = Path(root, "sentence.txt")
        path.write_text(f"{sentences[0]}\n", encoding="utf-8")
        flags = ["--model", options.model] if options.model else []
        seconds = median(watch("parse", path, *flags).seconds for _ in range(options.repeats))
    print(f"The whole command, for one line: {seconds:.2f} s")
    model = load_parser(options.model)
    times = microseconds_a_token(model, sentences, options.lengths, options.tokens, options.repeats)
    heading("Tokens in a sentence", *options.lengths)
    row("µs a token", *(f"{each:.0f}" for each in times))


if __name__ == "__main__":
    main()
