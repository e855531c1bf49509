"""What a run folder says of its run. Nothing here writes, or needs the cache."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from amrbatch.data.catalogue import CORPORA
from amrbatch.job.keys.dotted import dotted
from amrbatch.job.parsers import PARSERS
from amrbatch.job.runner.folder import JOB
from amrbatch.job.runner.lock import holder_of
from amrbatch.job.runner.manifest import Manifest
from amrbatch.job.runner.metrics import iteration_metrics


@dataclass(frozen=True)
class History:
    name: str
    manifest: Manifest
    job: dict[str, Any]  # every setting, by its dotted key

    @property
    def scores(self) -> dict[str, float]:
        return dict((self.manifest.outcome or {}).get("scores", {}))

    @property
    def notes(self) -> list[str]:
        return list((self.manifest.outcome or {}).get("notes", []))

    @property
    def is_finished(self) -> bool:
        return self.manifest.outcome is not None

    @property
    def state(self) -> str:
        if self.is_finished:
            return "finished"
        state = "running" if holder_of(self.manifest.folder) else "stopped"
        last = self.manifest.last_stage
        return f"{state}, after stage {last}" if last else f"{state}, with no stage finished"

    @property
    def data(self) -> str:
        """The corpus, with the credit for its labels where that is known."""
        name = self.job.get("corpus") or ""
        if name in CORPORA:
            return f"{name} ({CORPORA[name].credit})"
        return Path(name or self.job.get("train") or "").name

    @property
    def is_model_labelled(self) -> bool:
        return self.job.get("corpus") == "starter"

    @property
    def parses_amr(self) -> bool:
        """As far as is known: a run that has only just begun may not say."""
        registered = PARSERS.get(str(self.job.get("parser")))
        return registered is None or registered.decoder is not None

    @property
    def lacks_dev(self) -> bool:
        """Whether it finished with no dev set to score its iterations on."""
        return self.is_finished and "read.dev" not in self.manifest.stages

    def measure(self, part: str = "") -> str:
        """What a classifier's score on dev is."""
        return "Smatch" if self.parses_amr and not part else "F1"

    @property
    def checksums(self) -> dict[str, str]:
        return dict((self.manifest.job or {}).get("inputs", {}))

    @property
    def parts(self) -> dict[str, list[dict[str, Any]]]:
        """The iterations of each classifier. That of a parser's final graphs has an empty name."""
        parts: dict[str, list[dict[str, Any]]] = {}
        for metrics in iteration_metrics(self.manifest):
            parts.setdefault(metrics["part"], []).append(metrics)
        return {part: sorted(rows, key=lambda row: row["iteration"]) for part, rows in parts.items()}

    @property
    def best_so_far(self) -> dict[str, Any] | None:
        """The iteration of a parser with the highest score on dev."""
        return max(self.parts.get("", []), key=lambda row: row["dev"]["f1"], default=None)


def read_histories(folders: Sequence[Path]) -> list[History]:
    """A folder that is named twice counts once."""
    unique = {folder.resolve(): folder for folder in folders}
    names = short_names(list(unique))
    return [_read(name, folder) for name, folder in zip(names, unique.values(), strict=True)]


def short_names(folders: Sequence[Path]) -> list[str]:
    """As much of the end of each path as tells it from the others.

    >>> short_names([Path("/runs/a/exact"), Path("/runs/b/exact"), Path("/runs/b/dagger")])
    ['a/exact', 'b/exact', 'dagger']
    """
    endings = [[str(Path(*path.parts[-n:])) for n in range(1, len(path.parts) + 1)] for path in folders]
    uses = Counter(ending for own in endings for ending in own)
    return [next((ending for ending in own if uses[ending] == 1), own[-1]) for own in endings]


def _read(name: str, folder: Path) -> History:
    manifest = Manifest.read(folder)
    try:
        job = yaml.safe_load((folder / JOB).read_bytes())
    except (OSError, yaml.YAMLError):
        job = None
    if not isinstance(job, dict):  # the manifest has all but the paths and the operational keys
        job = (manifest.job or {}).get("settings", {})
    return History(name, manifest, dotted(job))
