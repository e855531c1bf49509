import gzip
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.errors import InputError
from amrbatch.sdp.files import FORMATS, format_graph, opening, read_graphs
from amrbatch.sdp.graphs import Dependency, SemanticGraph, without_tree
from amrbatch.sdp.tabular import read_sdp
from tests.sdp.samples import ENHANCED, SDP_2014, SDP_2015, tabbed

WANTS = [(0, 2, "root"), (2, 1, "ARG1"), (2, 4, "ARG2"), (4, 1, "ARG1")]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graphs")

    def read(content, layout="sdp"):
        (folder / f"g.{layout}").write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_graphs(folder / f"g.{layout}"))

    return read


def written(graphs, layout):
    return opening(layout) + "".join(format_graph(graph, layout) for graph in graphs)


def forms(graph):
    return [token.text for token in graph.sentence.tokens]


def test_the_nth_column_of_arguments_is_that_of_the_nth_predicate(read):
    first, second = read(SDP_2015)
    assert (first.id, first.arcs) == ("21", WANTS)
    assert first.senses == [(1, "named:x-c"), (2, "v:e-i-h"), (4, "v:e-i")]
    assert [(token.lemma, token.xpos) for token in first.sentence.tokens[:2]] == [
        ("Zoë", "NNP"),
        ("want", "VBZ"),
    ]
    assert (forms(second), second.arcs, second.senses) == (["#", "Rain"], [(0, 2, "root")], [(2, "n:x")])


def test_2014_has_the_same_arcs_and_no_senses(read):
    assert read(SDP_2014) == [graph._replace(senses=[]) for graph in read(SDP_2015)]


@pytest.mark.parametrize(("layout", "text"), [("sdp", SDP_2015), ("sdp2014", SDP_2014)])
def test_each_year_is_written_to_the_byte(read, layout, text):
    assert written(read(SDP_2015), layout) == text


def test_2015_needs_no_header_and_a_header_may_follow_2014(read):
    assert read(SDP_2015.partition("\n")[2]) == read(SDP_2015)
    assert read(SDP_2014 + SDP_2015) == read(SDP_2014) + read(SDP_2015)


def test_a_test_input_has_only_words_and_an_unnamed_sentence_has_its_position(read):
    graphs = read(tabbed("#SDP~2015\n1 Go go VB\n\n1 Stop stop VB\n"))
    assert [(graph.id, forms(graph), graph.arcs) for graph in graphs] == [
        ("1", ["Go"], ()),
        ("2", ["Stop"], ()),
    ]


def test_a_remark_is_not_taken_for_the_id(read):
    assert read(SDP_2015.replace("#21\n", "# from Zoë's disk\n#21\n# checked twice\n")) == read(SDP_2015)


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        (SDP_2015.replace("3\tto", "5\tto"), 5, "the ID is '5' where 3 is due"),
        (SDP_2015.replace("\n\n#22", "\n#22"), 8, "a blank line must end each sentence"),
        (SDP_2015.replace("\n3\tto", "\n\n3\tto"), 3, "no blank line inside a sentence"),
        (SDP_2015.replace("ARG2\t_", "ARG2"), 6, "has 8 columns, and the first of its sentence has 9"),
        (SDP_2015.replace("\tTO\t", "\t\t"), 5, "column 4 is empty"),
        (SDP_2015.replace("VBZ\t+", "VBZ\tyes"), 4, r"must each be \+ or -"),
        (SDP_2015.replace("\t", " "), 3, "with tabs between them"),
        (ENHANCED, 3, "if this is CoNLL-U"),
        # Each of these would fit the other year's layout.
        (SDP_2015.replace("TO\t-\t-", "TO\t-\t+"), 3, "has 9 columns, .* needs 10 in SDP 2015"),
        (SDP_2014 + tabbed("#23\n1 Go go VB + - ARG1\n"), 12, "has 7 columns, .* needs 6 in SDP 2014"),
    ],
)
def test_a_malformed_sdp_file_is_named_with_its_line(read, text, line, problem):
    with pytest.raises(InputError, match=problem) as caught:
        read(text)
    assert caught.value.line == line


def test_a_malformed_sentence_spares_the_next(tmp_path):
    (tmp_path / "g.sdp").write_text(SDP_2015.replace("3\tto", "5\tto"), "utf-8")
    first, second = read_sdp(tmp_path / "g.sdp")
    assert (type(first), second.id) == (InputError, "22")


def test_empty_nodes_are_collapsed_and_a_multiword_token_is_its_words(read):
    (graph,) = read(ENHANCED, "conllu")
    assert (graph.id, forms(graph)) == ("gap", ["Al", "did", "n't", "eat", "figs", ",", "Bo", "nuts"])
    assert graph.arcs == [
        (0, 4, "root"),
        (4, 1, "nsubj"),
        (4, 2, "aux"),
        (4, 3, "advmod"),
        (4, 3, "conj:and>advmod"),
        (4, 5, "obj"),
        (4, 7, "conj:and>nsubj"),
        (4, 8, "conj:and>obj"),
    ]
    assert graph.senses == [(4, "eat.01")]


def test_a_path_through_two_empty_nodes_has_three_labels_even_if_they_make_a_cycle(read):
    text = "1 a a X X _ 0 root 0:root _\n1.1 _ _ _ _ _ _ _ 1:p|1.2:back _\n1.2 _ _ _ _ _ _ _ 1.1:q _\n"
    (graph,) = read(tabbed(text + "2 b b X X _ 1 dep 1.2:r _\n"), "conllu")
    assert graph.arcs == [(0, 1, "root"), (1, 2, "p>q>r")]


def test_an_enhanced_graph_keeps_its_text_tree_arcs_and_senses_when_written(read):
    graphs = read(ENHANCED, "conllu")
    text = written(graphs, "conllu")
    assert "\t4:advmod|4:conj:and>advmod\t" in text
    assert read(text, "conllu") == graphs


def test_words_that_do_not_spell_their_token_keep_their_arcs_when_written(read):
    text = "#~text~=~del~mar\n1-2 del _ _ _ _ _ _ _ _\n1 de de ADP _ _ 3 case 3:case _\n"
    text += "2 el el DET _ _ 3 det 3:det _\n3 mar mar NOUN _ _ 0 root 0:root _\n"
    (again,) = read(written(read(tabbed(text), "conllu"), "conllu"), "conllu")
    assert (forms(again), again.arcs) == (
        ["de", "el", "mar"],
        [(0, 3, "root"), (3, 1, "case"), (3, 2, "det")],
    )


def test_a_graph_needs_no_tree(read):
    (graph,) = read(tabbed("1 Dogs dog _ NNS _ _ _ 2:ARG1 _\n2 bark bark _ VBP _ _ _ 0:root _\n"), "conllu")
    assert graph.arcs == [(0, 2, "root"), (2, 1, "ARG1")]


def test_a_bar_in_a_sense_or_a_label_does_not_end_its_entry(read):
    sentence = without_tree([("a|b", "a|b", "X"), ("c", "c", "X")])
    graph = SemanticGraph("1", sentence, [Dependency(1, 2, "x|y")], [(1, "a|b.01")])
    (again,) = read(written([graph], "conllu"), "conllu")
    assert (again.arcs, again.senses) == ([(1, 2, "x/y")], [(1, "a/b.01")])


@pytest.mark.parametrize("deps", ["9:obj", "4.1:obj", "obj", "4:", "4:obj|"])
def test_bad_deps_are_named_with_their_line(read, deps):
    with pytest.raises(InputError, match=r"g\.conllu:8: DEPS has"):
        read(ENHANCED.replace("4:obj", deps), "conllu")


def spaced_cells(text):
    return "\n".join(line if line[:1] == "#" else line.replace("\t", " \t ") for line in text.split("\n"))


SAVED = {
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "no last line end": str.rstrip,
    "padded rows": lambda text: text.replace("\n", "\t\t\n"),
    "padded cells": spaced_cells,
    "a NUL after a cell": lambda text: text.replace("\t_\n", "\t_\0\n", 1),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(
    ("layout", "text"), [("sdp", SDP_2015), ("sdp", SDP_2014), ("conllu", ENHANCED)], ids=FORMATS
)
def test_a_file_reads_the_same_however_it_was_saved(read, saved, layout, text):
    assert read(SAVED[saved](text), layout) == read(text, layout)


@pytest.mark.parametrize("layout", ["sdp", "conllu"])
def test_a_file_with_no_sentences_is_an_error(read, layout):
    with pytest.raises(InputError, match="there are no sentences"):
        read("#SDP 2015\n\n", layout)


@st.composite
def random_graphs(draw):
    words = draw(
        st.lists(st.sampled_from(["a", "#", "_", "+", '"', "New York", "é"]), min_size=1, max_size=5)
    )
    token = st.integers(1, len(words))
    labels = draw(st.dictionaries(st.tuples(token, token), st.sampled_from(["ARG1", "_and_c", "obl:in"])))
    labels |= {(0, top): "root" for top in draw(st.sets(token))}
    senses = draw(st.dictionaries(token, st.sampled_from(["v:e-i", "go.01"])))
    arcs = sorted(Dependency(*ends, label) for ends, label in labels.items())
    return SemanticGraph(
        "7", without_tree([(word, word, "X") for word in words]), arcs, sorted(senses.items())
    )


@pytest.mark.parametrize("layout", FORMATS)
@given(graphs=st.lists(random_graphs(), min_size=1, max_size=2))
def test_any_graph_survives_each_format(read, layout, graphs):
    wanted = [graph._replace(senses=[]) if layout == "sdp2014" else graph for graph in graphs]
    assert read(written(graphs, layout), layout) == wanted


@pytest.mark.parametrize("name", ["dm", "psd"])
def test_the_public_sample_is_written_back_as_it_is(data, name):
    path = data / "sdp" / f"{name}.sdp"
    assert written(read_graphs(path), "sdp").strip() == path.read_text("utf-8").strip()
