"""A sweep's table: numbers for CSV, and cells for people."""

import csv
import io
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Any

from amrbatch.job.report.tables import ABSENT, duration
from amrbatch.job.sweep.results import Result, curve_of
from amrbatch.job.sweep.sweepfile import Sweep

Figures = dict[str, Any]  # one row, by the names of the CSV's columns

_DEV = ("dev", "dev_low", "dev_high")
_GAIN = ("difference", "difference_low", "difference_high")


def figures(sweep: Sweep, results: Sequence[Result]) -> list[Figures]:
    columns = ["row", "runs", "failed", *_DEV, "dev_sd", *(_GAIN if sweep.baseline else ())]
    columns += [*(("test", "test_sd") if sweep.shows_test else ()), "best_iterations", "seconds", "folders"]
    baseline = next((result for result in results if result.row.name == sweep.baseline), None)
    rows = [_figures(result, baseline) for result in results]
    return [{column: row.get(column) for column in columns} for row in rows]


def _figures(result: Result, baseline: Result | None) -> Figures:
    runs = result.runs
    row: Figures = {"row": result.row.name, "runs": len(runs), "failed": len(result.row.jobs) - len(runs)}
    if not runs:
        return row
    for split in ("dev", "test"):
        if scores := result.scores(split):
            row |= {split: fmean(scores), f"{split}_sd": stdev(scores) if len(scores) > 1 else None}
    row |= zip(_DEV, result.dev, strict=True)
    if baseline and baseline is not result and (gain := result.gain_over(baseline)):
        row |= zip(_GAIN, gain, strict=True)
    curves = [*map(curve_of, runs)]
    row["best_iterations"] = " ".join(str(max(own, key=lambda p: p.score).iteration) for own in curves)
    row["seconds"] = fmean(own[-1].seconds for own in curves)
    row["folders"] = " ".join(run.manifest.folder.name for run in runs)
    return row


def to_csv(rows: Sequence[Figures]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows([round(v, 6) if isinstance(v, float) else v for v in row.values()] for row in rows)
    return text.getvalue()


def cells(sweep: Sweep, rows: Sequence[Figures]) -> list[list[str]]:
    """The heading, and then each row."""
    shown = [_cells(sweep, row) for row in rows]
    return [list(shown[0]), *(list(row.values()) for row in shown)]


def _cells(sweep: Sweep, row: Figures) -> dict[str, str]:
    def score(split: str) -> str:
        spread = "" if row[f"{split}_sd"] is None else f" ± {row[f'{split}_sd']:.3f}"
        return ABSENT if row[split] is None else f"{row[split]:.3f}{spread}"

    failed = f" ({row['failed']} failed)" if row["failed"] else ""
    shown = {"Setting": row["row"], "Seeds": f"{row['runs']}{failed}", "Dev Smatch": score("dev")}
    shown["95% interval"] = f"{row['dev_low']:.3f} to {row['dev_high']:.3f}" if row["runs"] else ABSENT
    if sweep.baseline:
        gain = "baseline" if row["row"] == sweep.baseline else ABSENT
        if row["difference"] is not None:
            gain = "{:+.3f} ({:+.3f} to {:+.3f})".format(*(row[column] for column in _GAIN))
        shown["Difference (95%, paired)"] = gain
    if sweep.shows_test:
        shown["Test Smatch"] = score("test")
    shown["Best iteration"] = row["best_iterations"].replace(" ", ", ") if row["runs"] else ABSENT
    shown["Time"] = duration(row["seconds"]) if row["runs"] else ABSENT
    return shown


def to_markdown(table: Sequence[Sequence[str]]) -> str:
    rows = [[cell.replace("|", r"\|") for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in rows)
