"""How time, memory and the cache grow with the corpus: three DAgger iterations under a memory limit.

    python -m ops.bench.studies.scaling $AMRBATCH_DATA/silver

The training sets are seeded samples of the folder's graphs, in multiples of Little Prince's 1,562 sentences.
"""

import argparse
import random
import tempfile
from pathlib import Path

from amrbatch.amr.corpus import read_corpus
from ops.bench.measuring import MB, ROOT, run_job
from ops.bench.samples import write_sample
from ops.bench.tables import heading, row

UNIT = 1562
DEV = 145
JOB = ROOT / "jobs" / "dagger.yaml"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--times", type=int, nargs="+", default=[1, 3, 10, 18])
    parser.add_argument("--limit", default="1GB")
    parser.add_argument("--epochs", type=int, default=5, help="in each iteration")
    options = parser.parse_args()

    settings = ["iterations=3", f"memory_limit={options.limit}", f"learner.epochs={options.epochs}"]
    entries = read_corpus(options.corpus, skip_invalid=True).entries
    random.Random(1).shuffle(entries)
    heading(
        "Times", "Sentences", "Tokens", "Seconds", "Cache, MB", "Peak memory, MB", "With mapped files, MB"
    )
    for times in options.times:
        train = entries[DEV : DEV + times * UNIT]
        with tempfile.TemporaryDirectory() as name:
            root = Path(name)
            data = ["--train", write_sample(train, root / "train")]
            data += ["--dev", write_sample(entries[:DEV], root / "dev")]
            usage = run_job(JOB, root / "run", settings, *data)
            cache = (root / "run" / "cache" / "data.mdb").stat().st_size
        tokens = sum(len(entry.sentence.split()) for entry in train)
        cells = [times, len(train), tokens, usage.seconds, cache / MB, usage.held / MB, usage.resident / MB]
        row(*(f"{cell:,.0f}" for cell in cells))


if __name__ == "__main__":
    main()
