"""Download a pinned file into the user's cache, and check it against its SHA-256."""

import logging
from pathlib import Path

from amrbatch.data.catalogue import Source
from amrbatch.errors import InputError

_TIMEOUT_SECONDS = 20
_CHUNK_BYTES = 2**16

logger = logging.getLogger(__name__)


def cache_folder() -> Path:
    """Where downloads and reused tables are kept. On Linux it follows `$XDG_CACHE_HOME`."""
    import platformdirs  # as pooch does, which takes far longer to import

    return Path(platformdirs.user_cache_dir("amrbatch"))


def fetch(source: Source, folder: Path) -> Path:
    """The path of an intact copy of `source` in `folder`. A download appears there whole or not at all."""
    import pooch

    path = folder / source.name
    if path.is_file():
        if pooch.file_hash(str(path)) == source.sha256:
            return path
        logger.warning("%s does not match its checksum, so it is being downloaded again", path)
    folder.mkdir(parents=True, exist_ok=True)
    pooch.get_logger().setLevel(logging.WARNING)  # it would announce each download on standard error
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS, chunk_size=_CHUNK_BYTES)
    try:
        pooch.retrieve(source.url, f"sha256:{source.sha256}", source.name, folder, downloader=downloader)
    except (OSError, ValueError) as error:
        cure = f"get the file another way and put it in {folder}"
        raise InputError(f"cannot download {source.url} ({_reason(error)}); {cure}") from None
    return path


def _reason(error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return "what arrived does not match its SHA-256"
    # The errors of `requests`, through which pooch downloads, are OSErrors with a `response`.
    response = getattr(error, "response", None)
    if response is not None:
        return f"HTTP status {response.status_code}"
    return error.strerror or "the connection failed"
