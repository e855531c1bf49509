"""Measure amrbatch beside its peers, and print the table of docs/benchmarks.md. Run it in a clone:

python -m ops.bench                      all the comparisons
python -m ops.bench scorer annotator     these two

`make bench` installs the peers first. The exit status is 1 if a comparison could not be made.
"""

import argparse
import platform
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import psutil

import amrbatch
from ops.bench.comparing import COLUMNS, Comparison, Findings, compare
from ops.bench.measuring import apart
from ops.bench.tables import heading, row

COMPARISONS = ("seq2seq", "learner", "scorer", "annotator", "collecting", "workers", "training", "estimate")
"""Modules of this package. Each has `compare(rounds)`, which yields its rows, and its notes as text."""

PEERS = ("torch", "transformers", "vowpalwabbit", "smatch", "spacy")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "python -m ops.bench", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {' '.join(COMPARISONS)}")
    parser.add_argument("--rounds", type=int, default=5, help="for each median; default: %(default)s")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in COMPARISONS]:
        parser.error(f"no comparison is named '{unknown[0]}'; choose from {', '.join(COMPARISONS)}")
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    print(f"{machine()}. {versions()}.")
    # Each has a process of its own, so that no peer's threads, memory or crash reach the next.
    return report(options.names or COMPARISONS, lambda name: apart(compare, name, options.rounds))


def report(names: Sequence[str], findings_of: Callable[[str], Findings]) -> int:
    """Rows are printed as they come, and notes under the table. Returns the exit status."""
    notes, status = [], 0
    heading(*COLUMNS)
    try:
        for name in names:
            try:
                findings = findings_of(name)
            except Exception as error:
                row(f"`{name}` was not measured: {reason(error)}", *[""] * (len(COLUMNS) - 1))
                findings, status = [], 1
            for finding in findings:
                if isinstance(finding, Comparison):
                    row(*finding.cells())
                else:
                    notes.append(finding)
    finally:
        print(*(f"\n{note}" for note in notes), sep="\n")
    return status


def reason(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError):
        return f"{error.name} is not installed; run `make bench`"
    kind = "" if isinstance(error, amrbatch.AmrbatchError) else f"{type(error).__name__}: "
    return " ".join(f"{kind}{error}".replace("|", "/").split())


def machine() -> str:
    name = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        name = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    frequency = psutil.cpu_freq() if hasattr(psutil, "cpu_freq") else None
    clock = f" at {frequency.current / 1000:.1f} GHz" if frequency else ""
    return f"{psutil.cpu_count()} cores of {name}{clock}, {platform.system()}"


def versions() -> str:
    found = [f"amrbatch {amrbatch.__version__}", f"Python {platform.python_version()}"]
    for peer in PEERS:
        with suppress(metadata.PackageNotFoundError):
            found.append(f"{peer} {metadata.version(peer)}")
    return ", ".join(found)


if __name__ == "__main__":
    sys.exit(main())
