"""What the names of training stages say, and the settings that belong to them."""

import re
from typing import Any, NamedTuple

from amrbatch.job.manifest import Manifest

_NAME = re.compile(r"(collect|learn|classifier|evaluate|iteration)(?:\.([^.\d][^.]*))?\.(\d+)(?:\.(\d+))?")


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
    """A classifier has the group of settings with its name, or else those at the top of the job."""
    settings: dict[str, Any] = manifest.job["settings"] if manifest.job else {}
    own = settings.get(part.partition("-")[0])
    return own if isinstance(own, dict) else settings
