"""Reading a job file, with errors that name the line."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

import yaml
from pydantic import BaseModel, ValidationError

from amrbatch.data.catalogue import SPLITS
from amrbatch.errors import InputError
from amrbatch.job.keys.dotted import Key
from amrbatch.job.keys.job import Job
from amrbatch.job.keys.yamlfile import read_yaml
from amrbatch.job.parsers import DEFAULT_PARSER, PARSERS, recipe_of

BUNDLED = Path(__file__).parents[2] / "data" / "jobs"
COMMAND_LINE = "command line"  # the `file` of an error in an override


def bundled_name(path: Path | str) -> str:
    """
    >>> {bundled_name(path) for path in ("vdagger", "vdagger.yaml", "jobs/vdagger.yaml")}
    {'vdagger'}
    """
    return str(path).removeprefix("jobs/").removesuffix(".yaml")


def find_job(path: Path) -> Path:
    """The file, or else the bundled job of that name."""
    if path.is_file() or str(path) == "-":
        return path
    bundled = {
        str(file.relative_to(BUNDLED).with_suffix("")): file for file in sorted(BUNDLED.rglob("*.yaml"))
    }
    name = bundled_name(path)
    if name in bundled:
        return bundled[name]
    if path.exists():
        return path
    nearest = difflib.get_close_matches(name, bundled, 1)
    cure = f"did you mean '{nearest[0]}'?" if nearest else f"the bundled jobs are {', '.join(bundled)}"
    raise InputError(f"no such job file; {cure}", path)


def read_job(path: Path, overrides: Mapping[str, Any] | None = None) -> Job:
    """`overrides` maps keys, such as `learner.epochs`, to values that replace those of the file."""
    path = find_job(path)
    content, lines = read_yaml(path)
    content.setdefault("name", path.stem)
    overridden = [tuple(dotted.split(".")) for dotted in overrides or {}]
    _drop_replaced_data(content, {key[0] for key in overridden})
    for key, value in zip(overridden, (overrides or {}).values(), strict=True):
        _override(content, key, value)

    def mistake(key: Key, problem: str) -> InputError:
        if any(key[: len(other)] == other[: len(key)] for other in overridden if key):
            return InputError(problem, COMMAND_LINE)
        return InputError(problem, path, lines.get(key) or lines.get(key[:1]))

    parser = content.setdefault("parser", DEFAULT_PARSER)
    if not isinstance(parser, str) or parser not in PARSERS:
        raise mistake(("parser",), f"unknown parser '{parser}'; choose from {', '.join(PARSERS)}")
    return _validate(recipe_of(parser).schema, content, mistake)


def parse_settings(settings: Sequence[str]) -> dict[str, Any]:
    """The overrides that `--set KEY=VALUE` gives.

    >>> parse_settings(["alpha=null", "learner.c=10"])
    {'alpha': None, 'learner.c': 10}
    """
    overrides = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set takes KEY=VALUE, such as iterations=5, not '{setting}'")
        try:
            overrides[key.strip()] = yaml.safe_load(value)
        except yaml.YAMLError:
            raise InputError(f"the value in --set {setting} is not YAML; put it in quotes") from None
    return overrides


def _drop_replaced_data(content: dict[str, Any], overridden: set[str]) -> None:
    """A corpus or a training set on the command line replaces all the data that the file names."""
    if overridden & {"corpus", "corpora", "train"}:
        for name in ("corpus", "corpora", *SPLITS):
            content.pop(name, None)


def _override(content: dict[str, Any], key: Key, value: Any) -> None:
    for name in key[:-1]:
        if not isinstance(content.get(name), dict):
            content[name] = {}
        content = content[name]
    content[key[-1]] = value


def _validate(schema: type[Job], content: dict[str, Any], mistake: Callable[[Key, str], InputError]) -> Job:
    try:
        return schema.model_validate(content)
    except ValidationError as invalid:
        # A mistyped key is the likely cause of any other error.
        error = min(invalid.errors(), key=lambda error: error["type"] != "extra_forbidden")
    key = tuple(str(part) for part in error["loc"])
    dotted = ".".join(key)
    if error["type"] == "extra_forbidden":
        raise mistake(key, f"unknown key '{dotted}'; {_suggest(dotted, _keys(schema))}")
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
        raise mistake(key, f"{dotted}: {problem}" if key else problem)
    rule = "should be a group of keys" if error["type"] == "model_type" else error["msg"]
    rule = rule.removeprefix("Input ").removeprefix("String ")
    raise mistake(key, f"{dotted} {rule}, not {error['input']!r}")


def _keys(schema: type[BaseModel]) -> list[str]:
    keys = []
    for name, field in schema.model_fields.items():
        keys.append(name)
        for kind in (field.annotation, *get_args(field.annotation)):
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                keys += [f"{name}.{inner}" for inner in _keys(kind)]
    return keys


def _suggest(wrong: str, keys: list[str]) -> str:
    """The nearest key, which may be a right name in the wrong group."""
    by_last_name = {key.rpartition(".")[2]: key for key in reversed(keys)}
    names = difflib.get_close_matches(wrong.rpartition(".")[2], by_last_name, 1, 0.75)
    nearest = [by_last_name[name] for name in names] or difflib.get_close_matches(wrong, keys, 1)
    if nearest:
        return f"did you mean '{nearest[0]}'?"
    return f"the keys are {', '.join(key for key in keys if '.' not in key)}"
