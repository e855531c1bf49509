import os
import struct
import subprocess
import sys

import msgpack
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.errors import DamageError, InputError
from amrbatch.store.archives import read_archive, write_archive
from amrbatch.store.cache import FIRST_MAP_SIZE, Cache
from amrbatch.store.files import write_whole
from amrbatch.store.models import read_model, write_model
from amrbatch.store.records import is_intact, seal, unseal
from amrbatch.store.shelf import Shelf

values = st.binary(max_size=400) | st.integers(0, 2**64 - 1) | st.text() | st.just(bytes(70_000))
records = st.dictionaries(st.sampled_from(["heads", "costs", "roll_outs", "failed"]), values)


@given(records)
def test_a_record_is_a_msgpack_map_that_reads_back_the_same(record):
    sealed = seal(record)
    assert msgpack.unpackb(sealed).keys() == {*record, "crc"}
    assert unseal(sealed) == unseal(memoryview(sealed)) == record


def test_any_changed_byte_of_a_record_is_found():
    sealed = seal({"costs": b"1234", "roll_outs": 300})
    for place in range(len(sealed)):
        damaged = bytearray(sealed)
        damaged[place] ^= 0x10
        assert not is_intact(damaged)
        with pytest.raises(DamageError):
            unseal(memoryview(damaged))


def test_tables_keep_apart_and_in_the_order_of_their_numbers(tmp_path):
    with Cache(tmp_path) as cache:
        cache.put("a", [(300, b"x"), (2, b"y")])
        cache.put("a.1", [(1, b"z")])
        assert (cache.tables(), cache.indices("a"), cache.get("a", 2)) == (["a", "a.1"], [2, 300], b"y")
        cache.drop("a")
        assert (cache.tables(), cache.get("a", 2)) == (["a.1"], None)


def test_the_map_grows_by_itself_even_when_another_process_grows_it(tmp_path):
    write = f"import sys, pathlib; from amrbatch.store.cache import Cache; Cache(pathlib.Path(sys.argv[1])).put('t', [(1, bytes({3 * FIRST_MAP_SIZE}))])"  # noqa: E501
    with Cache(tmp_path) as cache:
        subprocess.run([sys.executable, "-c", write, tmp_path], check=True)
        assert len(cache.get("t", 1)) == 3 * FIRST_MAP_SIZE
        cache.put("t", [(2, bytes(2 * FIRST_MAP_SIZE))])
        assert cache.indices("t") == [1, 2]


def test_a_write_that_fails_leaves_the_old_file(tmp_path):
    write_whole(tmp_path / "f", b"old")
    with pytest.raises(TypeError):
        write_whole(tmp_path / "f", b"new", None)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("f", b"old")]


@pytest.mark.parametrize(
    "damage", [lambda b: b[:-1], lambda b: b[:9], lambda b: b[:-1] + b"?", lambda b: b"text"]
)
def test_a_damaged_archive_is_refused(tmp_path, damage):
    path = tmp_path / "model.amrb"
    write_archive(path, {"weights": b"123"})
    assert read_archive(path) == {"weights": b"123"}
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(DamageError, match=r"model\.amrb"):
        read_archive(path)


def test_an_archive_or_model_from_a_newer_version_is_refused_as_such(tmp_path):
    path = tmp_path / "model.amrb"
    write_model(path, {"model_version": 2})
    with pytest.raises(InputError, match=r"format version 2.*upgrade amrbatch"):
        read_model(tmp_path)
    path.write_bytes(b"AMRB" + struct.pack("<I", 7) + path.read_bytes()[8:])
    with pytest.raises(InputError, match=r"format version 7.*upgrade amrbatch"):
        read_model(path)


def test_a_full_shelf_gives_up_the_table_that_was_used_longest_ago(tmp_path, monkeypatch):
    record = seal({"words": bytes(1000)})
    monkeypatch.setattr("amrbatch.store.shelf.MOST_BYTES", 2.5 * len(record))
    shelf = Shelf(tmp_path)
    for second, key in enumerate(["used", "unused"]):
        shelf.put(key, [record])
        os.utime(next(tmp_path.glob(f"{key}.*")), (second, second))
    assert next(shelf.take("used")) == record
    shelf.put("new", [record])
    assert [key for key in ("used", "unused", "new") if list(shelf.take(key))] == ["used", "new"]
