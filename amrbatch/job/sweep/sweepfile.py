"""Reading a sweep file into rows of validated jobs."""

import difflib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.errors import InputError
from amrbatch.job.keys.amr import AmrJob
from amrbatch.job.keys.dotted import Key, leaves
from amrbatch.job.keys.jobfile import COMMAND_LINE, find_job, read_job
from amrbatch.job.keys.yamlfile import read_yaml

MOST_RUNS = 10**4
_KINDS = {
    "job": (str, "the file of the base job"),
    "set": (dict, "job keys with their values"),
    "grid": (dict, "axes, such as 'tau: [0.1, 0.2]'"),
    "seeds": (list, "a list, such as [1, 2, 3]"),
    "baseline": (str, "the name of a row"),
    "test": (bool, "true or false"),
}


class Row(NamedTuple):
    labels: tuple[str, ...]  # one for each axis
    jobs: list[AmrJob]  # one for each seed

    @property
    def name(self) -> str:
        return ", ".join(self.labels)


class Sweep(NamedTuple):
    name: str
    rows: list[Row]
    baseline: str | None
    shows_test: bool


class _Setting(NamedTuple):
    key: str
    value: Any
    place: Key | None  # in the sweep file; None for the command line


class _Choice(NamedTuple):
    label: str
    settings: list[_Setting]
    seeds: list[_Setting] | None = None  # its own, which replace those of the sweep


def read_sweep(path: Path, overrides: Mapping[str, Any] | None = None, seeds: Sequence[int] = ()) -> Sweep:
    """`overrides` replace keys in every job, and `seeds` replace those of the file."""
    return _SweepFile(find_job(path)).expand(overrides or {}, seeds)


def _settings(values: Mapping[str, Any], place: Key | None) -> Iterator[_Setting]:
    return (_Setting(".".join(key), value, place and (*place, *key)) for key, value in leaves(values))


class _SweepFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._content, self._lines = read_yaml(path)
        if "job" not in self._content:
            raise self._mistake((), "a sweep names its base job, as in 'job: vdagger'; for a job, use 'run'")
        for key, value in self._content.items():
            if key not in _KINDS:
                raise self._mistake((key,), f"unknown key '{key}'; a sweep has {', '.join(_KINDS)}")
            kind, wanted = _KINDS[key]
            if not isinstance(value, kind):
                raise self._mistake((key,), f"{key} should be {wanted}, not {value!r}")
        beside = path.parent / self._content["job"]
        try:
            self._base = beside if beside.is_file() else find_job(Path(self._content["job"]))
        except InputError as error:
            raise self._mistake(("job",), f"{beside}: {error.problem}") from None
        self._base_keys, _ = read_yaml(self._base)

    def _mistake(self, place: Key, problem: str) -> InputError:
        while place and place not in self._lines:
            place = place[:-1]
        return InputError(problem, self._path, self._lines.get(place))

    def expand(self, overrides: Mapping[str, Any], seeds: Sequence[int]) -> Sweep:
        grid = self._content.get("grid", {})
        axes = [self._axis(axis, values) for axis, values in grid.items()]
        for axis, choices in zip(grid, axes, strict=True):
            if axis in overrides and all([each.key for each in own.settings] == [axis] for own in choices):
                raise InputError(f"'{axis}' is an axis of the grid; leave it out of --set", COMMAND_LINE)
        fixed = [*_settings(self._content.get("set", {}), ("set",))]
        given = [*_settings(overrides, None)]
        forced = self._seeds([overrides["seed"]] if "seed" in overrides and not seeds else seeds, None)
        usual = forced or self._seeds(self._content.get("seeds", []), ("seeds",))
        rows: list[Row] = []
        count = 0
        for chosen in product(*axes):
            own = next((choice.seeds for choice in reversed(chosen) if choice.seeds), usual)
            seedings = [[seed] for seed in forced or own] or [[]]
            if (count := count + len(seedings)) > MOST_RUNS:
                raise self._mistake(("grid",), f"this makes more than {MOST_RUNS:,} runs; use fewer values")
            settings = [*fixed, *(each for choice in chosen for each in choice.settings), *given]
            labels = tuple(choice.label for choice in chosen) or (self._base.stem,)
            rows.append(Row(labels, [self._job(settings + seeding) for seeding in seedings]))
        return Sweep(self._path.stem, rows, self._baseline(rows), self._content.get("test", False))

    def _seeds(self, seeds: Sequence[Any], place: Key | None) -> list[_Setting]:
        if any(seeds.count(seed) > 1 for seed in seeds):
            problem = "a seed is given twice; keep one"
            raise InputError(problem, COMMAND_LINE) if place is None else self._mistake(place, problem)
        return [_Setting("seed", seed, place) for seed in seeds]

    def _axis(self, axis: str, values: Any) -> list[_Choice]:
        place = ("grid", axis)
        if axis == "seed":
            raise self._mistake(place, "seeds are no axis; list them at the top, as in 'seeds: [1, 2, 3]'")
        if not isinstance(values, list) or not values:
            raise self._mistake(place, f"the axis '{axis}' should be a list of values, or of named groups")
        choices = [self._choice(axis, value, (*place, str(index))) for index, value in enumerate(values)]
        labels = [choice.label for choice in choices]
        if twice := [label for label in labels if labels.count(label) > 1]:
            raise self._mistake(place, f"the axis '{axis}' has '{twice[0]}' twice; keep one")
        return choices

    def _choice(self, axis: str, value: Any, place: Key) -> _Choice:
        if not (isinstance(value, dict) and {"name", "set"} & value.keys()):
            shown = value if isinstance(value, str) else json.dumps(value, default=str)
            label = shown if axis == "algorithm" else f"{axis}={shown}"
            return _Choice(label, [*_settings({axis: value}, place)])
        settings = value.get("set", {})
        if value.keys() - {"set", "seeds"} != {"name"} or not isinstance(settings, dict):
            raise self._mistake(place, "write a group like {name: PA, set: {learner.rule: pa}}")
        seeds = value.get("seeds", [])
        if not isinstance(seeds, list):
            raise self._mistake((*place, "seeds"), f"seeds should be {_KINDS['seeds'][1]}, not {seeds!r}")
        own = self._seeds(seeds, (*place, "seeds"))
        return _Choice(str(value["name"]), [*_settings(settings, (*place, "set"))], own)

    def _job(self, settings: Sequence[_Setting]) -> AmrJob:
        last: dict[str, _Setting] = {}
        for setting in settings:
            last.pop(setting.key, None)  # it must come after anything that replaced its whole group
            last[setting.key] = setting
        values = {key: setting.value for key, setting in last.items()}
        if "train" in values and not {"corpus", "corpora"} & values.keys():
            # Left to itself, read_job would drop the base job's dev and test files with its training set.
            values = {key: self._base_keys[key] for key in ("dev", "test") if key in self._base_keys} | values
        try:
            job = read_job(self._base, values)
        except InputError as error:
            if error.file != COMMAND_LINE:
                raise
            for key, _, place in sorted(last.values(), key=lambda setting: -len(setting.key)):
                if re.search(rf"(?:^|^unknown key '|^unknown ){re.escape(key)}\b", error.problem):
                    raise (error if place is None else self._mistake(place, error.problem)) from None
            raise self._mistake((), error.problem) from None
        if not isinstance(job, AmrJob):
            raise self._mistake(("job",), f"a sweep compares AMR parsers, and '{job.parser}' is not one")
        return job

    def _baseline(self, rows: Sequence[Row]) -> str | None:
        baseline: str | None = self._content.get("baseline")
        names = [row.name for row in rows]
        if baseline is not None and baseline not in names:
            (nearest,) = difflib.get_close_matches(baseline, names, 1, 0)
            raise self._mistake(("baseline",), f"no row is named '{baseline}'; did you mean '{nearest}'?")
        return baseline
