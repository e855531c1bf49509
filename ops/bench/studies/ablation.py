"""What each part of the shipped model's job is worth on dev: the table of docs/turbo-parser.md.

    python -m ops.bench.studies.ablation --roles runs/roles --clusters vectors.paths

To be affordable, each run takes a third of Bio, three iterations, and at most a fifth of the silver data.
No test set is parsed. The interval is the paired bootstrap's, over all dev sentences.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from amrbatch.amr.bootstrap import resampled_f1
from amrbatch.amr.corpus import read_corpus
from amrbatch.amr.graph import Graph
from amrbatch.amr.smatch import score_pair, total
from amrbatch.amr.splits import read_named
from amrbatch.sdp.structures import PART_GROUPS
from ops.bench.measuring import ROOT
from ops.bench.samples import write_sample
from ops.bench.studies.variants import Variant, Variants
from ops.bench.tables import heading, row

JOB = ROOT / "jobs" / "english.yaml"
DEV = ("little-prince-3", "wiser", "qald9", "bio")

Changes = dict[str, object]


def corpora(root: Path, **silver: object) -> str:
    def file_of(name: str, split: str) -> str:
        return str(write_sample(read_named(name)[split].entries, root / f"{name}-{split}.amr"))

    listed: list[dict[str, object]] = [
        {"train": file_of("starter", "train")},
        {split: file_of(DEV[0], split) for split in ("train", "dev")},
        {"corpus": "wiser", "convert": True},
        {"corpus": "qald9", "convert": True},
        {"corpus": "scout"},
        {"corpus": "bio", "convert": True, "weight": 0.33},
    ]
    return json.dumps(listed + ([{"corpus": "silver", "weight": 0.2, **silver}] if silver else []))


def rows(root: Path, options: argparse.Namespace) -> Iterator[tuple[str, Changes]]:
    yield "Gold graphs only", {}
    yield "no `context` features", {"features": "[jamr, lexical, syntax, second-order]"}
    yield "no frames or word lists", {"frames": "null", "dictionaries": "null"}
    yield "with the shipped clusters", {"clusters": "true"}
    yield "with second-order parts", {"parts": json.dumps(PART_GROUPS)}
    if options.clusters:
        yield f"with {options.clusters.name}", {"clusters": options.clusters.absolute()}
    if options.roles:
        yield "with semantic roles", {"semantic_roles": options.roles.absolute()}
    used = corpora(root, silver=True, convert=True, uncased=0.1)
    yield "with silver, filtered and first", {"corpora": used, "silver.iterations": 1}
    yield "with silver, all and always", {"corpora": used, "silver.iterations": 9, "silver.least_aligned": 0}


def resampled(variant: Variant, golds: list[Graph]) -> tuple[float, np.ndarray]:
    """Pooled F, and that of each of the same resamples."""
    entries = read_corpus(variant.dev).entries
    scores = [score_pair(entry.graph, gold) for entry, gold in zip(entries, golds, strict=True)]
    return total(scores).f1, resampled_f1([scores])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--roles", type=Path, help="a model of jobs/turbo-srl.yaml")
    parser.add_argument("--clusters", type=Path, help="other clusters, to compare with the shipped ones")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()

    golds = [entry.graph for name in DEV for entry in read_named(name)["dev"].entries]
    with tempfile.TemporaryDirectory() as root:
        variants = Variants(JOB, Path(root), ["--workers", options.workers])
        usual: Changes = {"corpora": corpora(Path(root)), "iterations": 3, "tagger.iterations": 4}
        heading("", *DEV, "Pooled", "Difference (95%)")
        base = None
        for name, changes in rows(Path(root), options):
            variant = variants.run(usual | changes)
            f1, samples = resampled(variant, golds)
            base = base or (f1, samples)
            low, high = np.quantile(samples - base[1], [0.025, 0.975])
            each = [f"{score:.3f}" for key, score in variant.scores.items() if key.startswith("dev Smatch,")]
            row(name, *each, f"{f1:.3f}", f"{f1 - base[0]:+.3f} ({low:+.3f} to {high:+.3f})" * bool(changes))


if __name__ == "__main__":
    main()
