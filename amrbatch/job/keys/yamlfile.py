"""The YAML of a job or a sweep: its content, the line of each key, and the folder of each path."""

from pathlib import Path
from typing import Any

import yaml

from amrbatch.errors import InputError
from amrbatch.job.keys.dotted import Key
from amrbatch.job.keys.job import Written
from amrbatch.text.decoding import read_lines

MOST_CHARACTERS = 10**6
MOST_VALUES = 10**5  # with each alias counted as what it stands for


def read_yaml(path: Path) -> tuple[dict[str, Any], dict[Key, int]]:
    """The content, and the line of each key."""
    text = _read_short_text(path)
    lines: dict[Key, int] = {}
    try:
        top = yaml.compose(text, yaml.SafeLoader)
        _refuse_too_many_values(top, path)
        _find_lines(top, (), lines, path)
        content = yaml.safe_load(text)
    except yaml.MarkedYAMLError as error:
        problem = "indent with spaces, not tabs" if "'\\t'" in str(error.problem) else error.problem
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(f"this is not valid YAML: {problem}", path, line) from None
    except RecursionError:
        raise InputError("this YAML is nested too deeply to be a job", path) from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"this is not valid YAML: {str(error).splitlines()[0]}", path) from None
    if not isinstance(content, dict):
        raise InputError("a job file holds lines of 'key: value', such as 'algorithm: vdagger'", path)
    return _locate(content, path.absolute().parent), lines


def _read_short_text(path: Path) -> str:
    lines, size = [], 0
    for line in read_lines(path):
        lines.append(line)
        size += len(line) + 1
        if size > MOST_CHARACTERS:
            raise InputError(f"this is no job file, which has at most {MOST_CHARACTERS:,} characters", path)
    return "\n".join(lines)


def _refuse_too_many_values(top: yaml.Node | None, path: Path) -> None:
    """A few lines of aliases can stand for billions of values, or hold themselves."""
    waiting = [top]
    for _ in range(MOST_VALUES):
        if not waiting:
            return
        node = waiting.pop()
        if isinstance(node, yaml.MappingNode):
            waiting += [part for pair in node.value for part in pair]
        elif isinstance(node, yaml.SequenceNode):
            waiting += node.value
        if len(waiting) > MOST_VALUES:
            break
    raise InputError(
        f"with its aliases written out, this has more than {MOST_VALUES:,} values; use fewer", path
    )


def _find_lines(node: yaml.Node | None, parent: Key, lines: dict[Key, int], path: Path) -> None:
    if isinstance(node, yaml.SequenceNode):
        for index, item in enumerate(node.value):
            lines[*parent, str(index)] = item.start_mark.line + 1
            _find_lines(item, (*parent, str(index)), lines, path)
    if not isinstance(node, yaml.MappingNode):
        return
    for name, value in node.value:
        key, line = (*parent, str(name.value)), name.start_mark.line + 1
        if key in lines:
            raise InputError(f"'{'.'.join(key)}' is also set on line {lines[key]}; keep one", path, line)
        lines[key] = line
        _find_lines(value, key, lines, path)


def _locate(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {str(key): _locate(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [_locate(item, folder) for item in value]
    if isinstance(value, str):
        value = Written(value)
        value.folder = folder
    return value
