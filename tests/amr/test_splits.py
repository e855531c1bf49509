import pytest

from amrbatch.amr.splits import read_named
from amrbatch.data.catalogue import CORPORA
from amrbatch.errors import InputError

GOOD = "# ::id a.1\n(o / owl)\n\n"
CUT_OFF = f"# ::id {CORPORA['bio'].sources[0].cut_off_id}\n(o / ow"


def sizes(splits):
    return {split: (len(corpus.entries), corpus.skipped) for split, corpus in splits.items()}


@pytest.fixture
def provide(tmp_path, monkeypatch):
    """Stand in for a corpus's files, all of them, so that nothing is downloaded."""
    monkeypatch.setenv("AMRBATCH_DATA", str(tmp_path))

    def provide(name, first_file):
        corpus = CORPORA[name]
        (tmp_path / corpus.folder).mkdir()
        for index, source in enumerate(corpus.sources):
            (tmp_path / corpus.folder / source.name).write_text(GOOD if index else first_file)

    return provide


def test_the_starter_corpus_is_split_by_the_last_digit_of_the_id():
    digits = {
        split: {entry.id[-1] for entry in corpus.entries} for split, corpus in read_named("starter").items()
    }
    assert digits == {"train": set("12345678"), "dev": {"9"}, "test": {"0"}}


def test_a_skipped_graph_is_counted_in_its_own_split(provide):
    graphs = {1: "(o / owl)", 145: "(o / owl)", 146: "(o / owl)", 288: "(o /", 289: "(o / owl)"}
    provide("little-prince", "".join(f"# ::id lpp_1943.{n}\n{graph}\n\n" for n, graph in graphs.items()))
    assert sizes(read_named("little-prince", skip_invalid=True)) == {
        "train": (1, 0),
        "dev": (2, 0),
        "test": (1, 1),
    }


def test_the_cut_off_last_graph_of_bio_is_dropped_in_silence(provide, caplog):
    provide("bio", GOOD + CUT_OFF)
    assert sizes(read_named("bio")) == {"train": (1, 0), "dev": (1, 0)}
    assert not caplog.messages


@pytest.mark.parametrize("text", [f"{CUT_OFF}\n\n{GOOD}", f"{GOOD}# ::id a.2\n(o / ow"])
def test_any_other_flaw_in_bio_is_an_error(provide, text):
    provide("bio", text)
    with pytest.raises(InputError, match="bracket is missing"):
        read_named("bio")


def test_a_release_folder_gives_its_splits(tmp_path):
    for folder, files in {"training": 2, "dev": 1, "test": 1}.items():
        (tmp_path / "data/amrs/split" / folder).mkdir(parents=True)
        for number in range(files):
            (tmp_path / "data/amrs/split" / folder / f"{number}.txt").write_text(GOOD)
    assert sizes(read_named(str(tmp_path))) == {"train": (2, 0), "dev": (1, 0), "test": (1, 0)}


def test_another_folder_is_not_taken_for_a_release(tmp_path):
    with pytest.raises(InputError, match="not an LDC release"):
        read_named(str(tmp_path))


def test_a_corpus_that_is_not_amr_is_refused():
    with pytest.raises(InputError, match="holds dependency trees, not AMR"):
        read_named("ewt")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("little-prince", {"train": (1274, 0), "dev": (145, 0), "test": (143, 0)}),
        ("little-prince-3", {"train": (1274, 0), "dev": (145, 0), "test": (143, 0)}),
        ("bio", {"train": (838, 0), "dev": (500, 0)}),
    ],
)
def test_public_corpora_have_their_published_splits(data, name, expected):
    if not all((data / CORPORA[name].folder / source.name).is_file() for source in CORPORA[name].sources):
        pytest.skip(f"{name} is not in AMRBATCH_DATA")
    assert sizes(read_named(name)) == expected
