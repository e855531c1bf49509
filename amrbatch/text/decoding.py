"""The one place where bytes become text.

Files arrive as people save them: gzipped, with a byte-order mark, in UTF-16 or Windows-1252, with any line
ending, with accents composed or not. Each step below is a stream that undoes one of these, so every such
file gives the lines of its plain UTF-8 twin.
"""

import codecs
import logging
import re
import sys
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from amrbatch.errors import InputError

MAX_LINE_BYTES = 16 * 2**20

_CHUNK_BYTES = 2**16
_SIGNATURE_BYTES = 4
_PADDING_BYTES = 8
_GZIP_SIGNATURE = b"\x1f\x8b"
_GZIP_WINDOW = zlib.MAX_WBITS | 16
_DOS_END_OF_FILE = b"\x1a"
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a\x1b"))
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,40}[mK]")  # as `grep --color` leaves in its output
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as the `surrogateescape` handler marks it

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")

_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as plain text",
    b"\xd0\xcf\x11\xe0": "an office document; save it as plain text",
    b"%PDF-": "a PDF document; save it as plain text",
    b"{\\rtf": "a rich-text document; save it as plain text",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"BZh91AY": "compressed with bzip2; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
}

# Combining marks are no word characters, and none is ASCII.
_HEAP_OF_MARKS = re.compile(r"([^\w\x00-\x7f]{200,})")

logger = logging.getLogger(__name__)


def read_lines(source: Path | str, *, cut_long_lines: bool = False) -> Iterator[str]:
    """Stream the lines of a file, or of standard input for `-`, without their endings and in NFC.

    Only LF, CRLF and CR end a line. From a pipe, each line is yielded as soon as it has arrived. A line
    past `MAX_LINE_BYTES` is an error, or with `cut_long_lines` loses what is past it.
    """
    name = source_name(source)
    chunks = _as_utf8(_unzipped(_read_chunks(source), name), name)
    warned = False
    for number, raw in enumerate(_split_lines(chunks, name, cut_long_lines), 1):
        try:
            line = raw.decode()
        except UnicodeDecodeError:
            line = _decode_legacy(raw, name, number)
            if not warned:
                logger.warning(
                    "%s:%d: not UTF-8, so read as Windows-1252; if that is wrong, save the file as UTF-8",
                    name,
                    number,
                )
                warned = True
        line = _COLOUR_CODE.sub("", line) if "\x1b" in line else line
        # Files joined with `cat` keep their byte-order marks, so any line may begin with one.
        yield composed(line.lstrip("\ufeff"))


def read_text(source: Path | str) -> str:
    """The whole of a file, decoded as by `read_lines`, with LF after every line."""
    return "".join(f"{line}\n" for line in read_lines(source))


def composed(text: str) -> str:
    """NFC. Its time grows with the square of a run of combining marks, so a very long run is left as it is.

    >>> composed("Zoe\\u0308")
    'Zoë'
    """
    if text.isascii():
        return text
    pieces = _HEAP_OF_MARKS.split(text)
    pieces[::2] = (unicodedata.normalize("NFC", piece) for piece in pieces[::2])
    return "".join(pieces)


def source_name(source: Path | str) -> str:
    """What messages call a source.

    >>> source_name("-"), source_name("train.amr")
    ('<stdin>', 'train.amr')
    """
    return "<stdin>" if str(source) == "-" else str(source)


def _read_chunks(source: Path | str) -> Iterator[bytes]:
    if str(source) == "-":
        # Unbuffered, because Python aborts at exit if another thread is waiting inside the buffer.
        yield from _as_they_arrive(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer))
        return
    try:
        with Path(source).open("rb", buffering=0) as stream:
            yield from _as_they_arrive(stream)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("no such file; check the path", source) from None
    except IsADirectoryError:
        raise InputError("this is a folder; name a file in it", source) from None
    except PermissionError:
        raise InputError("permission denied; make the file readable", source) from None


def _as_they_arrive(stream: BinaryIO) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK_BYTES):
        yield chunk


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and the whole stream again. It never waits for more once it has a line."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= _SIGNATURE_BYTES or b"\n" in head or b"\r" in head:
            break
    return head, chain([head], chunks)


def _unzipped(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    head, chunks = _peek(chunks)
    if not head.startswith(_GZIP_SIGNATURE):
        yield from chunks
        return
    try:
        yield from _inflate(chunks)
    except (zlib.error, EOFError):
        raise InputError("the gzip data is damaged or cut off; copy or download it again", name) from None


def _inflate(chunks: Iterable[bytes]) -> Iterator[bytes]:
    member = zlib.decompressobj(_GZIP_WINDOW)
    for chunk in chunks:
        while chunk := chunk.lstrip(b"\0") if member.eof else chunk:  # zeros may pad a member
            if member.eof:
                member = zlib.decompressobj(_GZIP_WINDOW)
            yield member.decompress(chunk, _CHUNK_BYTES)
            chunk = member.unused_data if member.eof else member.unconsumed_tail
    if not member.eof:
        raise EOFError


def _as_utf8(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Recode UTF-16 and UTF-32, refuse what is not text, and pass the rest on as it is."""
    head, chunks = _peek(chunks)
    encoding = _wide_encoding(head)
    if encoding is None:
        _refuse_binary(head, name)
        yield from chunks
        return
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeDecodeError:
        problem = f"the {encoding[:6].upper()} text is damaged or cut off; save it again, as UTF-8"
        raise InputError(problem, name) from None


def _wide_encoding(head: bytes) -> str | None:
    for encoding in _WIDE_ENCODINGS:
        if head.startswith("\ufeff".encode(encoding)):
            return encoding
    if b"\0" in head:
        # With no mark, the right encoding is the one that gives mostly printable ASCII.
        for encoding in _WIDE_ENCODINGS:
            text = head.decode(encoding, errors="replace")
            plain = text.encode("ascii", errors="ignore").translate(None, _CONTROL_BYTES)
            if 2 * len(plain) > len(text):
                return encoding
    return None


def _refuse_binary(head: bytes, name: str) -> None:
    for signature, problem in _OTHER_FORMATS.items():
        if head.startswith(signature):
            raise InputError(f"this file is {problem}", name)
    # A tenth of random bytes are control characters. Text may hold a stray one or two.
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    if controls > max(2, len(head) // 20) and not _is_odd_text(head):
        raise InputError("this is binary data, not text; give a plain text file, or a gzip of one", name)


def _is_odd_text(head: bytes) -> bool:
    """Binary data is valid UTF-8 only where it is padded with zeros."""
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return False
    return bytes(_PADDING_BYTES) not in head


def _split_lines(chunks: Iterable[bytes], name: str, cut_long_lines: bool) -> Iterator[bytes]:
    unfinished = bytearray()
    after_cr = False
    count = 0
    for chunk in filter(None, chunks):
        # A CR ends its line at once, so the LF of a CRLF may be left over for the next chunk.
        lines = (chunk.removeprefix(b"\n") if after_cr else chunk).splitlines()
        after_cr = chunk.endswith(b"\r")
        rest = b"" if chunk.endswith((b"\n", b"\r")) else lines.pop()
        if not cut_long_lines and len(unfinished) + len(lines[0] if lines else rest) > MAX_LINE_BYTES:
            problem = f"this line is longer than {MAX_LINE_BYTES // 2**20} MiB; break it into shorter lines"
            raise InputError(problem, name, count + 1)
        if lines:
            lines[0] = _within_limit(bytes(unfinished) + lines[0])
            unfinished.clear()
        unfinished += rest
        del unfinished[MAX_LINE_BYTES + 1 :]
        count += len(lines)
        yield from lines
    last = _within_limit(bytes(unfinished)).removesuffix(_DOS_END_OF_FILE)
    if last.removeprefix(codecs.BOM_UTF8):
        yield last


def _within_limit(line: bytes) -> bytes:
    """The cut may fall inside a character, which then goes too."""
    return line if len(line) <= MAX_LINE_BYTES else line[:MAX_LINE_BYTES].decode(errors="ignore").encode()


def _decode_legacy(raw: bytes, name: str, number: int) -> str:
    """A line that is mostly UTF-8 keeps that part, so that one pasted byte does not spoil its accents."""
    raw = raw.removeprefix(codecs.BOM_UTF8)
    mixed = raw.decode(errors="surrogateescape")
    sound, strays = _STRAY_BYTE.subn("", mixed)
    try:
        if len(sound) - len(sound.encode("ascii", errors="ignore")) > strays:
            return _STRAY_BYTE.sub(
                lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252"), mixed
            )
        return raw.decode("cp1252")
    except UnicodeDecodeError as error:
        byte = error.object[error.start]
        problem = f"byte 0x{byte:02X} is neither UTF-8 nor Windows-1252; save the file as UTF-8"
        raise InputError(problem, name, number) from None
