"""The memory of `amrbatch parse` on a short file and on a very long one.

    python -m ops.bench.studies.streaming 10000 1000000

The lines are short, to save time, and all different, so that anything kept for each word would show.
"""

import sys
import tempfile
from pathlib import Path

from ops.bench.measuring import MB, watch


def main() -> None:
    for lines in map(int, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as root:
            path = Path(root, "sentences.txt")
            with path.open("w") as file:
                file.writelines(f"Room x{number}\n" for number in range(lines))
            usage = watch("parse", path, "-o", Path(root, "graphs.amr"))
        print(f"{lines:,} lines: {usage.held / MB:.0f}MB", flush=True)


if __name__ == "__main__":
    main()
