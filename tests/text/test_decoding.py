import gzip
import io
import random
import sys
import unicodedata
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.errors import InputError
from amrbatch.text import decoding
from amrbatch.text.decoding import composed, read_lines, read_text

TEXT = "Zoë’s café\n\n\tcosts 3 €\n"
WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
SAVED = {
    "plain": TEXT.encode(),
    "no last newline": TEXT.rstrip().encode(),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
    "windows-1252": TEXT.encode("cp1252"),
    "dos end of file": TEXT.encode() + b"\x1a",
    "joined files with marks": b"".join(line.encode("utf-8-sig") for line in TEXT.splitlines(keepends=True)),
    "gzip": gzip.compress(TEXT.encode(), mtime=0),
    "gzip of utf-16": gzip.compress(TEXT.encode("utf-16"), mtime=0),
    "two gzip members, padded": gzip.compress(TEXT[:4].encode(), mtime=0)
    + gzip.compress(TEXT[4:].encode(), mtime=0)
    + bytes(9),
    **{f"marked {encoding}": f"\ufeff{TEXT}".encode(encoding) for encoding in ("utf-8", *WIDE)},
}


@pytest.fixture
def file(tmp_path):
    return tmp_path / "my text.txt"


def pipe(monkeypatch, chunks):
    """Standard input that delivers the given chunks one at a time. It returns those not yet read."""
    waiting = list(chunks)
    stream = SimpleNamespace(read=lambda _: waiting.pop(0) if waiting else b"")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=stream))
    return waiting


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_text(file, form):
    file.write_bytes(SAVED[form])
    assert read_text(file) == TEXT


@pytest.mark.parametrize("form", SAVED)
def test_it_does_not_matter_where_a_pipe_cuts_the_bytes(monkeypatch, form):
    pipe(monkeypatch, [bytes([byte]) for byte in SAVED[form]])
    assert read_text("-") == TEXT


@pytest.mark.parametrize("encoding", WIDE)
def test_wide_text_is_recognised_without_a_mark(file, encoding):
    file.write_bytes(TEXT.encode(encoding))
    assert read_text(file) == TEXT


@given(st.text("ab\r\n\x85\u2028\f"))
def test_lines_end_where_universal_newlines_end_them(text):
    with pytest.MonkeyPatch.context() as monkeypatch:
        pipe(monkeypatch, [character.encode() for character in text])
        assert list(read_lines("-")) == [line.removesuffix("\n") for line in io.StringIO(text, newline=None)]


@pytest.mark.parametrize("ending", [b"\n", b"\r\n", b"\r"])
def test_standard_input_yields_a_line_before_the_next_arrives(monkeypatch, ending):
    waiting = pipe(monkeypatch, [b"a" + ending, b"b" + ending, b"c"])
    lines = read_lines("-")
    assert (next(lines), len(waiting)) == ("a", 2)
    assert (next(lines), len(waiting)) == ("b", 1)


def test_a_gzip_that_expands_to_many_chunks_is_read_whole(file):
    file.write_bytes(gzip.compress(b"one line\n" * 100_000, mtime=0))
    assert list(read_lines(file)) == ["one line"] * 100_000


def test_windows_1252_gets_one_warning(file, caplog):
    file.write_bytes("plain\né\nü\n".encode("cp1252"))
    read_text(file)
    [warning] = caplog.messages
    assert warning.startswith(f"{file}:2: not UTF-8")


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("Zoë met José ".encode() + b"\x96 twice", "Zoë met José – twice"),
        ("“CAFÉ”".encode("cp1252"), "“CAFÉ”"),  # whose last two bytes happen to be UTF-8
        (b"the \x1b[01;31m\x1b[Kboy\x1b[m\x1b[K ran", "the boy ran"),
        (b"\x01\x02\x03\x04", "\x01\x02\x03\x04"),
    ],
)
def test_pasted_bytes_and_colour_codes_do_not_spoil_a_line(file, content, line):
    file.write_bytes(content)
    assert list(read_lines(file)) == [line]


def test_a_stray_control_character_does_not_make_text_binary(file):
    file.write_bytes(b"one\0two\n")
    assert list(read_lines(file)) == ["one\0two"]


@pytest.mark.parametrize("content", [b"", b"\xef\xbb\xbf", b"\xff\xfe", gzip.compress(b"", mtime=0)])
def test_an_empty_file_has_no_lines(file, content):
    file.write_bytes(content)
    assert list(read_lines(file)) == []


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (random.Random(1).randbytes(2000), "binary data"),
        (bytes(100), "binary data"),
        (b"PK\x03\x04 and so on", "zip archive"),
        (SAVED["gzip"][:-6], "gzip data is damaged"),
        (SAVED["gzip"][:12] + b"\xff" * 30, "gzip data is damaged"),
        (TEXT.encode("utf-16")[:-1], "UTF-16 text is damaged"),
        (b"fine\nbad \x81\n", ":2: byte 0x81"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused_by_name(file, content, problem):
    file.write_bytes(content)
    with pytest.raises(InputError, match=problem) as caught:
        read_text(file)
    assert str(caught.value).startswith(str(file))


def test_a_missing_file_and_a_folder_are_told_apart(file):
    with pytest.raises(InputError, match="no such file"):
        read_text(file)
    with pytest.raises(InputError, match="is a folder"):
        read_text(file.parent)


def test_an_endless_line_is_refused(file):
    file.write_bytes(
        gzip.compress(b"short\n" + b"x" * (decoding.MAX_LINE_BYTES + 1), compresslevel=1, mtime=0)
    )
    with pytest.raises(InputError, match=":2: this line is longer"):
        read_text(file)


def test_a_heap_of_combining_marks_is_left_alone_and_the_rest_is_composed():
    heap = "x" + "\u0301\u0323" * 100_000
    assert composed(f"e\u0301 {heap} o\u0308") == f"é {heap} ö"
