import contextlib
import gzip
import pickle
import random

import pytest

from amrbatch.amr.corpus import iter_entries, read_corpus, release_splits
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.errors import InputError

OWL = "# ::id x.1\n# ::snt Owls hoot.\n(h / hoot-01\n    :ARG0 (o / owl))\n"
HEN = "# ::id x.3\n# ::snt Hens peck.\n(p / peck-01\n    :ARG0 (h / hen))\n"
BROKEN = {
    "variable twice": "(a / and\n    :op1 (a / ant))",
    "lone quote": '(n / name\n    :op1 ")',
    "missing bracket": "(a / and\n    :op1 (b / bee)",
    "extra bracket": "(a / and\n    :op1 (b / bee)))\n    :op2 (c / cow))",
    "missing role": "(a / and\n    (b / bee))",
    "cut after a role": "(a / and\n    :op1",
    "too deep": "(a / and\n" + "".join(f":op1 (b{level} / bee " for level in range(2000)) + ")" * 2001,
}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "c.amr").write_bytes(text.encode())
        return read_corpus(tmp_path / "c.amr", **options)

    return read


def ids(corpus):
    return [entry.id for entry in corpus.entries]


def test_an_entry_knows_its_sentence_metadata_and_place(read, tmp_path):
    [entry] = read("# A header\n\n# ::id x.1 ::date 2020 1 ::preferred\n#::snt\tOwls. \n(o / owl)").entries
    metadata = {"id": "x.1", "date": "2020 1", "preferred": "", "snt": "Owls."}
    text = "(o / owl)"
    assert entry == ("x.1", "Owls.", from_penman(text), metadata, str(tmp_path / "c.amr"), 5, text)


def test_the_sentence_is_snt_else_tok_else_empty(read):
    corpus = read("# ::tok a .\n# ::snt a.\n(a / a)\n\n# ::tok b .\n(b / b)\n\n(c / c)")
    assert [entry.sentence for entry in corpus.entries] == ["a.", "b .", ""]


@pytest.mark.parametrize("sentence", ["Use std::map :: or ::id 4", "one\x85two\u2028three", '# (a / "b'])
def test_a_sentence_is_kept_whole(read, sentence):
    [entry] = read(f"# ::id s ::snt {sentence}\n(o / owl)").entries
    assert (entry.id, entry.sentence) == ("s", sentence)


@pytest.mark.parametrize(
    "text",
    [
        OWL + HEN,
        f"{OWL}\n \t\n\n{HEN}\n\n",
        (OWL + HEN).replace("\n", "\n\n"),
        (OWL + HEN).replace("    ", ""),
        (OWL + HEN).replace("\n", "\n  "),
        (OWL + HEN).replace(":ARG0 ", ":ARG0\n"),
        (OWL + HEN).replace("    :", "# a remark\n    :"),
    ],
)
def test_layout_does_not_change_the_graphs(read, text):
    assert [entry[:4] for entry in read(text).entries] == [
        entry[:4] for entry in read(f"{OWL}\n{HEN}").entries
    ]


def test_graphs_without_ids_are_numbered_by_position_even_past_a_skipped_one(read):
    assert ids(read("(a / ant)\n(b / bee\n(c / cow)\n", skip_invalid=True)) == ["1", "3"]


def test_odd_but_readable_graphs_get_one_warning_for_the_file(read, caplog):
    corpus = read("(a / ant :part (b / bit) :part b)\n" * 3 + "(a / ant :poss q2)")
    assert [len(entry.graph.edges) for entry in corpus.entries] == [1, 1, 1, 1]
    [warning] = caplog.messages
    assert "3 graphs with a repeated edge" in warning
    assert "1 graph with an undefined variable" in warning


@pytest.mark.parametrize("kind", BROKEN)
def test_a_malformed_graph_is_an_error_that_names_file_line_and_graph(read, kind):
    with pytest.raises(InputError, match=r"c\.amr:8: graph x\.2: ") as caught:
        read(f"{OWL}\n# ::id x.2\n{BROKEN[kind]}\n\n{HEN}")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    "graph", [*BROKEN.values(), "# ::snt No graph.", "FAILED"], ids=[*BROKEN, "none", "text"]
)
def test_a_skipped_graph_counts_once_and_spares_its_neighbours(read, graph, gap):
    corpus = read(f"{OWL}{gap}# ::id x.2\n{graph}\n{gap}{HEN}", skip_invalid=True)
    assert (ids(corpus), corpus.skipped) == (["x.1", "x.3"], 1)


def test_a_last_sentence_without_its_graph_is_an_error(read):
    with pytest.raises(InputError, match=":6: graph 2: no graph follows"):
        read(f"{OWL}\n# ::snt Hens peck.\n")


@pytest.mark.parametrize(
    ("text", "looks_like"),
    [
        ("Owls hoot (at night).\nHens peck.\n", "plain text"),
        ("<html>\n<p>Gone (410)</p></html>", "a web page"),
        ('{"amr": "(o / owl)"}', "JSON"),
        ("# text = Owls\n1\tOwls\towl\tNOUN\t_\t_\t0\troot\t_\t_\n", "CoNLL-U"),
    ],
)
def test_another_format_is_named_even_when_skipping(read, text, looks_like):
    with pytest.raises(InputError, match=f"looks like {looks_like}.*expected AMR"):
        read(text, skip_invalid=True)


@pytest.mark.parametrize(
    ("text", "problem"), [("", "no graphs"), ("# Hi\n", "no graphs"), ("(a / b", "bracket")]
)
def test_a_corpus_with_no_good_graph_is_an_error(read, text, problem):
    with pytest.raises(InputError, match=problem):
        read(text, skip_invalid=True)


def test_entries_stream_up_to_the_first_mistake(tmp_path):
    (tmp_path / "c.amr").write_text(f"{OWL}\n(a / ant\n\n{HEN}")
    entries = iter_entries(tmp_path / "c.amr")
    assert next(entries).id == "x.1"
    with pytest.raises(InputError):
        next(entries)


def test_a_folder_is_read_in_order_without_hidden_files_and_readmes(tmp_path):
    (tmp_path / "b.txt.gz").write_bytes(gzip.compress(b"(b / bee)", mtime=0))
    (tmp_path / "a.amr").write_text("(a / ant)")
    for name in (".DS_Store", "README.md", "LICENSE"):
        (tmp_path / name).write_text("Not AMR.")
    entries = read_corpus(tmp_path).entries
    assert [(entry.id, entry.graph.nodes[0].label) for entry in entries] == [("1", "ant"), ("2", "bee")]


@pytest.mark.parametrize("given", ["", "data", "data/amrs", "data/amrs/split"])
def test_a_release_is_found_from_any_folder_on_the_way_down(tmp_path, given):
    folders = {"train": "training", "dev": "dev", "test": "test"}
    expected = {split: tmp_path / "data/amrs/split" / name for split, name in folders.items()}
    assert release_splits(tmp_path / given) is None
    for folder in expected.values():
        folder.mkdir(parents=True)
    assert release_splits(tmp_path / given) == expected


def test_damage_gives_an_error_or_graphs_that_can_be_written_and_read_again(read):
    rng = random.Random(1)
    for _ in range(600):
        characters = list(f'{OWL}\n(n / name~e.1 :op1 "A b" :poss n)\n\n{HEN}')
        for _ in range(rng.randint(1, 5)):
            place = rng.randrange(len(characters))
            characters[place : place + rng.randint(0, 3)] = rng.choice('()/:"~#\\ \n\x85\x1ca')
        entries = []
        with contextlib.suppress(InputError):
            entries = read("".join(characters), skip_invalid=True).entries
        for entry in entries:
            assert sorted(from_penman(to_penman(entry.graph)).nodes, key=str) == sorted(
                entry.graph.nodes, key=str
            )


@pytest.mark.parametrize(
    ("path", "graphs"),
    [
        ("wiser", 1000),
        ("qald9", 408),
        ("scout", 569),
        ("bio/alignment-release-dev-bio.txt", 500),
    ],
)
def test_public_corpora_are_read_whole(data, path, graphs):
    assert len(read_corpus(data / path).entries) == graphs
