"""What the names of training stages say, and the settings that belong to them."""

import re
from typing import Any, NamedTuple

from amrbatch.job.parsers import ENSEMBLE
from amrbatch.job.runner.manifest import Manifest

_KINDS = "collect|learn|epoch|classifier|evaluate|iteration"
_NAME = re.compile(rf"({_KINDS})(?:\.([^.\d][^.]*))?\.(\d+)(?:\.(\d+))?")


class Place(NamedTuple):
    kind: str
    part: str  # one classifier of several, or ""
    iteration: int
    epoch: int  # 0, unless the kind is "learn"


def place_of(stage: str) -> Place | None:
    """
    >>> place_of("learn.tagger-fold1.2.3"), place_of("read.train")
    (Place(kind='learn', part='tagger-fold1', iteration=2, epoch=3), None)
    """
    match = _NAME.fullmatch(stage)
    return Place(match[1], match[2] or "", int(match[3]), int(match[4] or 0)) if match else None


def settings_of(manifest: Manifest, part: str = "") -> dict[str, Any]:
    """A classifier has the group of settings with its name, or else those at the top of the job.

    That of one fold, such as `tagger-fold1` or `fold1-pruner`, has those of the whole.
    """
    settings: dict[str, Any] = manifest.job["settings"] if manifest.job else {}
    return next((own for name in part.split("-") if isinstance(own := settings.get(name), dict)), settings)


def without_instances(manifest: Manifest) -> str | None:
    """Why a run will never have instances, unless it learns something by imitation."""
    settings = settings_of(manifest)
    groups = [settings, *(group for group in settings.values() if isinstance(group, dict))]
    if not settings or any("algorithm" in group for group in groups):
        return None
    if settings["parser"] == ENSEMBLE:
        return "an ensemble has no instances of its own; its members' runs are in its folder 'members'"
    return f"'parser: {settings['parser']}' learns straight from the sentences, and collects no instances"
