"""Many small files of one kind, in a folder or in a tar archive."""

import lzma
import tarfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from amrbatch.errors import InputError


def bundle_files(path: Path, suffix: str) -> list[Path]:
    """The files with that suffix below a folder, or else the path itself."""
    files = sorted(path.rglob(f"*{suffix}")) if path.is_dir() else [path] * path.exists()
    if not files:
        raise _none_in(path, suffix)
    return files


def read_members(path: Path, suffix: str) -> Iterator[tuple[str, bytes]]:
    """The name and content of a file with that suffix, or of each such file in an archive."""
    if path.name.endswith(suffix):
        yield path.name, path.read_bytes()
        return
    file = None
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                if member.name.endswith(suffix) and member.isfile() and (file := archive.extractfile(member)):
                    yield member.name, file.read()
    except (tarfile.TarError, lzma.LZMAError, zlib.error, EOFError):
        raise InputError(
            f"this is no whole tar archive; name one, or a folder of {suffix} files", path
        ) from None
    if file is None:
        raise _none_in(path, suffix)


def _none_in(path: Path, suffix: str) -> InputError:
    return InputError(f"there are no {suffix} files here; name their folder, or a tar archive of it", path)
