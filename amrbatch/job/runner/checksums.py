"""Checksums of the files that results depend on."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import amrbatch


def checksum_files(files: Iterable[Path]) -> str:
    whole = hashlib.sha256()
    for path in files:
        with path.open("rb") as file:
            whole.update(hashlib.file_digest(file, "sha256").digest())
    return whole.hexdigest()


@cache
def source_checksum() -> str:
    """Of this very amrbatch. What runs share is keyed by it, so that no other version's output is reused."""
    package = Path(amrbatch.__file__).parent
    return checksum_files(sorted(path for path in package.rglob("*") if path.suffix in (".py", ".so")))
