"""Corpora as people save them and as they get damaged, through the commands."""

import gzip
import json
import os
import random
import unicodedata

import pytest

from amrbatch import align
from amrbatch.amr.corpus import read_corpus
from amrbatch.errors import InputError
from tests.runs import amrbatch, one_line_error, run

CYCLE = (
    "# ::id c\n# ::snt the man who feeds his cat\n(m / man :ARG0-of (f / feed-01 :ARG2 (c / cat :poss m)))\n"
)
LOOP = (
    "# ::id l\n# ::snt I think that I think\n(t / think-01 :ARG0 (i / i) :ARG1 (s / say-01 :ARG1 t :mod s))\n"
)
CLEAN = f'# ::snt Zoë’s café\n(c / café~e.1\n    :name (n / name :op1 "Zoë"))\n\n{CYCLE}'
SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "decomposed": unicodedata.normalize("NFD", CLEAN).encode(),
    "tabs": CLEAN.replace("    ", "\t").replace(" :", "\t:").encode(),
    "gzip": gzip.compress(CLEAN.encode("utf-16"), mtime=0),
}


@pytest.fixture
def clean(tmp_path):
    (tmp_path / "clean.amr").write_text(CLEAN, encoding="utf-8")
    return tmp_path / "clean.amr"


@pytest.mark.parametrize("way", SAVED)
def test_a_corpus_in_a_folder_with_spaces_reads_as_the_clean_file(clean, tmp_path, way):
    folder = tmp_path / "my corpus"
    folder.mkdir()
    (folder / "part one.txt").write_bytes(SAVED[way])
    os.mkfifo(folder / "pipe")
    assert [entry[:4] for entry in read_corpus(folder).entries] == [e[:4] for e in read_corpus(clean).entries]
    assert json.loads(amrbatch("score", folder, clean, "--json").stdout)["f1"] == 1


def test_damaged_bytes_give_a_score_or_a_one_line_error(clean, tmp_path):
    rng = random.Random(1)
    statuses = set()
    for _ in range(200):
        data = bytearray(rng.choice(list(SAVED.values())))
        for _ in range(rng.randint(1, 4)):
            at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
            noise = [b"", rng.randbytes(2), data[other : other + 30], bytes([rng.choice(b'()/:"~#\\\n\0')])]
            data[at : at + rng.choice([0, 1, 1, 5, 1000])] = rng.choice(noise)
        (tmp_path / "damaged.amr").write_bytes(data)
        options = [option for option in ("--skip-invalid", "--breakdown", "--exact") if rng.random() < 0.5]
        result = amrbatch("score", tmp_path / "damaged.amr", clean, *options)
        statuses.add(result.exit_code)
        if result.exit_code:
            assert "damaged.amr" in one_line_error(result)
    assert statuses == {0, 2}


@pytest.mark.parametrize("piece", ["(", ")", '"', "\\", ":", " :a", "~", "#", " ", "“", "(a / a ", " ::a"])
@pytest.mark.parametrize("start", ["(b / bee ", "# ::id 1 "])
def test_a_long_run_of_one_piece_does_not_hang(tmp_path, start, piece):
    (tmp_path / "c.amr").write_text(start + piece * 100_000 + " x y\n", encoding="utf-8")
    with pytest.raises(InputError):
        read_corpus(tmp_path / "c.amr")


def test_a_graph_past_the_size_limit_is_refused_and_spares_its_neighbour(tmp_path):
    huge = "(a / ant\n" + f'  :value "{"x" * 1000}"\n' * 5000 + ")\n(b / bee)"
    (tmp_path / "c.gz").write_bytes(gzip.compress(huge.encode(), 1, mtime=0))
    with pytest.raises(InputError, match=":1: graph 1: the graph has more than 4,194,304 characters"):
        read_corpus(tmp_path / "c.gz")
    assert [entry.id for entry in read_corpus(tmp_path / "c.gz", skip_invalid=True).entries] == ["2"]


def test_a_graph_may_be_400_deep_and_no_deeper(tmp_path):
    for depth in (400, 401):
        text = " :mod ".join(f"(a{level} / c{level}" for level in range(depth)) + ")" * depth
        (tmp_path / f"{depth}.amr").write_text(text)
    assert amrbatch("score", *[tmp_path / "400.amr"] * 2, "--exact", "--breakdown").exit_code == 0
    assert "more than 400 deep" in one_line_error(amrbatch("score", *[tmp_path / "401.amr"] * 2))


def test_graphs_with_cycles_align_train_and_score(tmp_path):
    assert len(align(CYCLE).offsets) == 3
    corpus = tmp_path / "two cycles.amr.gz"
    corpus.write_bytes(gzip.compress(f"{CYCLE}\n{LOOP}".encode(), mtime=0))
    (tmp_path / "job.yaml").write_text("iterations: 2\nworkers: 1\nlearner: {hash_bits: 16}\n")
    result = run(tmp_path / "job.yaml", tmp_path / "my run", "--train", corpus, "--dev", corpus)
    assert "set aside" not in result.stdout
    scored = amrbatch("score", tmp_path / "my run/predictions/dev.amr", corpus, "--exact", "--json")
    assert json.loads(scored.stdout)["f1"] > 0.5
