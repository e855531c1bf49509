"""Finding Stanza's models on disk, by the `resources.json` that `stanza.download` puts beside them."""

import json
import os
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.errors import InputError

DEFAULT_PACKAGE = "default"
_NEEDED = ("tokenize", "pos", "lemma", "depparse")
_OPTIONAL = ("mwt", "ner")
_INSTALL = 'in a clone of amrbatch, run: pip install ".[stanza]"'
_LIBRARY_BYTES = 300 * 10**6
_BYTES_PER_FILE_BYTE = 3  # the weights, their copy while they are loaded, and room for a batch


class StanzaModels(NamedTuple):
    language: str
    package: str
    folder: Path
    processors: tuple[tuple[str, str], ...] = ()  # each with the name of its model
    files: tuple[Path, ...] = ()

    def memory_bytes(self) -> int:
        """A rough allowance for a process that has loaded them."""
        return _LIBRARY_BYTES + _BYTES_PER_FILE_BYTE * sum(file.stat().st_size for file in self.files)

    def lacking(self, problem: str) -> InputError:
        arguments = [repr(self.language)]
        if self.package != DEFAULT_PACKAGE:
            arguments.append(f"package={self.package!r}")
        if self.folder != _default_folder():
            arguments.append(f"model_dir={str(self.folder)!r}")
        command = f'python -c "import stanza; stanza.download({", ".join(arguments)})"'
        return InputError(f"Stanza's models for '{self.language}' {problem}; run: {command}", self.folder)


def stanza_version() -> str:
    from importlib import metadata  # slow to import

    try:
        return metadata.version("stanza")
    except metadata.PackageNotFoundError:
        raise InputError(f"this annotator needs Stanza, which is not installed; {_INSTALL}") from None


def import_stanza(module: str = "stanza") -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(f"Stanza cannot be imported ({error}); {_INSTALL}") from None


def _default_folder() -> Path:
    """Stanza is asked last, because importing it takes seconds."""
    named = os.environ.get("STANZA_RESOURCES_DIR")
    return Path(named or import_stanza("stanza.resources.common").DEFAULT_MODEL_DIR).absolute()


def find_models(language: str, package: str = DEFAULT_PACKAGE, folder: Path | None = None) -> StanzaModels:
    """Raises an `InputError` that has the command to run, unless Stanza and every file are there."""
    stanza_version()
    wanted = StanzaModels(language, package, folder or _default_folder())
    try:
        models = _look_up(wanted, json.loads((wanted.folder / "resources.json").read_bytes()))
    except (FileNotFoundError, NotADirectoryError):
        raise wanted.lacking("are not here") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise wanted.lacking("have a damaged or outdated resources.json") from None
    for file in models.files:
        if not file.is_file():
            raise models.lacking(f"lack {file.relative_to(models.folder)}")
    return models


def _look_up(wanted: StanzaModels, resources: dict[str, Any]) -> StanzaModels:
    language = wanted.language.lower()
    entry = resources.get(language)
    if not isinstance(entry, dict):
        problem = f"Stanza lists no language '{wanted.language}'; give a code such as en or de"
        raise InputError(problem, wanted.folder)
    language = entry.get("alias") or language
    entry = resources[language]
    usable = {name: parts for name, parts in entry["packages"].items() if all(p in parts for p in _NEEDED)}
    if wanted.package not in usable:
        cure = f"set stanza_package to one of {', '.join(usable)}" if usable else "nor has any other package"
        problem = f"Stanza has no package '{wanted.package}' that tags and parses '{language}'; {cure}"
        raise InputError(problem, wanted.folder)
    parts = usable[wanted.package]
    processors = tuple((name, parts[name]) for name in (*_NEEDED, *_OPTIONAL) if name in parts)
    files: set[tuple[str, str]] = set()
    for processor, model in processors:
        if model in entry.get(processor, {}):  # the others, such as the lemmatiser `identity`, have no file
            needs = entry[processor][model].get("dependencies", [])
            files |= {(processor, model), *((need["model"], need["package"]) for need in needs)}
    paths = tuple(wanted.folder / language / kind / f"{model}.pt" for kind, model in sorted(files))
    return wanted._replace(language=language, processors=processors, files=paths)
