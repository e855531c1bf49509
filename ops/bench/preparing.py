"""What is slow to prepare for a comparison is kept in build/bench/, until it is deleted."""

import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from ops.bench.measuring import ROOT

KEPT = ROOT / "build" / "bench"


def prepared(name: str, prepare: Callable[[Path], object]) -> Path:
    """The folder that `prepare` has filled, now or before. Its name must hold whatever it depends on."""
    folder, unfinished = KEPT / name, KEPT / f"{name}.unfinished"
    if not folder.exists():
        print(f"preparing {folder}", file=sys.stderr, flush=True)
        shutil.rmtree(unfinished, ignore_errors=True)
        unfinished.mkdir(parents=True)
        prepare(unfinished)
        unfinished.rename(folder)
    return folder
