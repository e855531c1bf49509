"""Training from Python."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.job.keys.dotted import dotted
from amrbatch.job.keys.jobfile import COMMAND_LINE, read_job
from amrbatch.job.runner.progress import Progress, on_standard_error
from amrbatch.job.running import run_job


@dataclass(frozen=True)
class Trained:
    """What `train` returns.

    >>> from pathlib import Path
    >>> Trained(Path("runs/mine/model.amrb"), {"dev Smatch": 0.6}, ()).folder.name
    'mine'
    """

    model: Path
    """The model file, for `load_parser`."""
    scores: Mapping[str, float]
    """By what they measure, such as "dev Smatch"."""
    notes: tuple[str, ...]
    """What else `amrbatch run` would print, such as the best iteration."""

    @property
    def folder(self) -> Path:
        """The run folder, which also has the predictions and the report."""
        return self.model.parent


def train(
    job: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    *,
    fresh: bool = False,
    progress: bool = True,
) -> Trained:
    """Run a job file, or a bundled job by its name, as `amrbatch run` does. It needs no `__main__` guard.

    `out` is the run folder, by default `runs/<job name>`; one that holds the same job is resumed, unless
    `fresh`. `overrides` replace keys of the job, as `{"learner.epochs": 2}` or `{"learner": {"epochs": 2}}`,
    and their paths are relative to the working folder. `progress` goes to standard error.

    >>> import amrbatch, tempfile
    >>> quick = {"iterations": 1, "learner.hash_bits": 18, "workers": 1, "reuse": False}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     trained = amrbatch.train("exact", folder, quick, progress=False)
    ...     parser = amrbatch.load_parser(trained.model)
    >>> trained.scores["dev Smatch"] > 0.3
    True
    """
    given = dotted(overrides or {})
    given |= {key: str(value) for key, value in given.items() if isinstance(value, PathLike)}
    try:
        settings = read_job(Path(job).expanduser(), given)
    except InputError as error:
        if error.file != COMMAND_LINE:
            raise
        raise InputError(error.problem, "overrides") from None
    folder = Path("runs", settings.name) if out is None else Path(out).expanduser()
    outcome = run_job(settings, folder, fresh=fresh, progress=on_standard_error() if progress else Progress())
    return Trained(outcome.model, outcome.scores, tuple(outcome.notes))
