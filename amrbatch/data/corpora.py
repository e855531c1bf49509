"""Find the files of a named corpus: in `$AMRBATCH_DATA`, else in the user's cache, else by download.

>>> list(locate("starter"))
['news.amr', 'stories.amr', 'questions.amr', 'instructions.amr']
"""

import os
from difflib import get_close_matches
from pathlib import Path

from amrbatch.data.catalogue import CORPORA, Definition, Source
from amrbatch.data.download import cache_folder, fetch
from amrbatch.errors import InputError

DATA_VARIABLE = "AMRBATCH_DATA"


def define(name: str) -> Definition:
    """The definition of a named corpus. An unknown name is an `InputError` that suggests the nearest."""
    if name in CORPORA:
        return CORPORA[name]
    nearest = get_close_matches(name.lower(), CORPORA, n=1)
    cure = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(CORPORA)}"
    raise InputError(f"no corpus is named {name!r}; {cure}")


def locate(name: str) -> dict[str, Path]:
    """The path of each file of a corpus, by file name. What is missing is downloaded."""
    corpus = define(name)
    return {source.name: locate_source(corpus, source) for source in corpus.sources}


def locate_splits(name: str) -> dict[str, Path]:
    """The path of each split of a corpus that has a file for each, such as `ewt`."""
    corpus = define(name)
    return {source.split: locate_source(corpus, source) for source in corpus.sources if source.split}


def locate_source(corpus: Definition, source: Source) -> Path:
    """The path of one file. A copy in `$AMRBATCH_DATA` is the user's own, so it is not checksummed."""
    if provided := _provided(corpus, source):
        return provided
    folder = cache_folder() / corpus.folder
    if not corpus.recipe:
        return fetch(source, folder)
    if not (folder / source.name).is_file():
        raise InputError(f"{source.name} cannot be downloaded; run, {corpus.recipe}, and put it in {folder}")
    return folder / source.name


def local_folder(name: str) -> Path | None:
    """The folder of a corpus's first file, or None if any of its files has yet to be downloaded."""
    corpus = define(name)
    paths = [
        _provided(corpus, source) or cache_folder() / corpus.folder / source.name for source in corpus.sources
    ]
    return paths[0].parent if all(path.is_file() for path in paths) else None


def _provided(corpus: Definition, source: Source) -> Path | None:
    if source.base_url is None:
        return Path(__file__).parent / corpus.folder / source.name
    if root := os.environ.get(DATA_VARIABLE):
        path = Path(root).expanduser() / corpus.folder / source.name
        if path.is_file():
            return path
    return None
