"""The folder of each run of a sweep: its name, and what stays in it once the run has finished."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from amrbatch.amr.examples import Example
from amrbatch.amr.parser import EMPTY
from amrbatch.amr.smatch import Score, score_pair
from amrbatch.errors import DamageError, InputError
from amrbatch.job.inspection.reading import Reader, open_reader
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.runner.checksums import checksum_files
from amrbatch.job.runner.folder import remove
from amrbatch.job.runner.lock import hold
from amrbatch.job.runner.manifest import STAGES, Manifest, stage_key
from amrbatch.job.runner.placement import remove_cache
from amrbatch.store.files import write_whole
from amrbatch.store.models import MODEL

RUNS = "runs"
DEV_SCORES = "dev-scores.json"
_VERSION = 1
_HASH_DIGITS = 12
_MOST_LETTERS = 70
_OUTPUT_MARKS = {"count", "counters", "checksum"}  # in the `info` of a stage that has a table or a file


class RunFolders:
    """Equal settings and data give the same folder, whichever sweep asks."""

    def __init__(self, out: Path) -> None:
        self._runs = out / RUNS
        self._checksum = cache(checksum_files)

    def of(self, job: AmrJob) -> Path:
        inputs = {name: self._checksum(tuple(files)) for name, files in job.inputs().items()}
        digest = stage_key("run", [job.settings(), inputs])[:_HASH_DIGITS]
        words = re.sub(r"[^\w.=]+", "-", "-".join(_words(job)), flags=re.ASCII)[:_MOST_LETTERS].strip("-")
        named = self._runs / f"{words}-seed{job.seed}-{digest}"
        return min(self._runs.glob(f"*-{digest}"), default=named)


def _words(job: AmrJob) -> Iterator[str]:
    """The algorithm, the corpus, and the simple settings that are not defaults."""
    settings = job.settings()
    yield settings.get("algorithm", job.parser)
    if job.corpus:
        yield Path(job.corpus).name
    for key, value in job.model_dump(mode="json", exclude_defaults=True).items():
        if key in settings and key not in ("algorithm", "parser", "seed", "annotator"):
            for name, each in value.items() if isinstance(value, dict) else [(key, value)]:
                if not isinstance(each, list | dict):
                    yield f"{name}={'null' if each is None else each}"


def is_done(folder: Path) -> bool:
    with suppress(InputError, OSError):
        return bool(Manifest.read(folder).outcome and (folder / MODEL).is_file() and dev_scores(folder))
    return False


def dev_scores(folder: Path) -> list[Score]:
    """Of each dev sentence, under the run's model."""
    with suppress(ValueError, LookupError, TypeError):
        content = json.loads((folder / DEV_SCORES).read_bytes())
        if content["version"] == _VERSION and content["of"] == Manifest.read(folder).stages["parse.dev"].key:
            return [Score(*counts) for counts in content["counts"]]
    raise DamageError("this is damaged, or is that of another model", folder / DEV_SCORES)


def wrap_up(folder: Path, *, keep_cache: bool) -> None:
    """Take what the table needs out of a finished run's cache, and then free its room."""
    with hold(folder):
        with open_reader(folder) as reader:
            manifest = reader.manifest
            content = {"version": _VERSION, "of": manifest.stages["parse.dev"].key, "counts": _counts(reader)}
        if not keep_cache:
            stages = (stage for name, stage in manifest.stages.items() if name != "model")
            manifest.mark_dropped(stage for stage in stages if _OUTPUT_MARKS & stage.info.keys())
        write_whole(folder / DEV_SCORES, json.dumps(content).encode())
        if not keep_cache:
            remove_cache(folder)
            remove(folder / STAGES)


def _counts(reader: Reader) -> list[Score]:
    """A sentence that was set aside is scored on the fallback graph."""
    parsed, read = reader.manifest.stages["parse.dev"], reader.manifest.stages["read.dev"]
    scores = {index: Score(*record["counts"]) for index, record in reader.records(parsed)}
    return [
        scores.get(index) or score_pair(EMPTY, Example.unpack(reader.record(read, index)).graph)
        for index in range(parsed.info["count"])
    ]
