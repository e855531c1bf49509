"""A part of a corpus as a file, so that a run can have a sample of it, or do without its test set."""

from collections.abc import Iterable
from pathlib import Path

from amrbatch.amr.corpus import Entry
from amrbatch.amr.notation import to_penman


def write_sample(entries: Iterable[Entry], path: Path) -> Path:
    graphs = (to_penman(entry.graph, {"id": entry.id, "snt": entry.sentence}) for entry in entries)
    path.write_text("".join(f"{graph}\n\n" for graph in graphs), encoding="utf-8")
    return path
