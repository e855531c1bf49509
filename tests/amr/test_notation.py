import penman
import pytest

from amrbatch.amr.graph import Edge, Graph, Node, invert, without_wiki
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.splits import read_named
from amrbatch.amr.syntax import MAX_DEPTH
from amrbatch.errors import InputError


def chain(length):
    nodes = tuple(Node("link", f"v{index}") for index in range(length))
    return Graph(nodes, tuple(Edge(index, "part", index + 1) for index in range(length - 1)))


def test_edges_stay_as_written_and_each_constant_is_its_own_node():
    graph = from_penman("(o / owl :quant 2 :ARG0-of (s / see-01 :ARG1 h :frequency 2) :poss (h / hen))")
    assert graph.nodes == (("owl", "o"), ("2", None), ("see-01", "s"), ("2", None), ("hen", "h"))
    assert graph.edges == (
        (0, "quant", 1),
        (0, "ARG0-of", 2),
        (2, "ARG1", 4),
        (2, "frequency", 3),
        (0, "poss", 4),
    )


def test_alignments_are_stripped_but_a_tilde_in_a_string_stays():
    aligned = '(u / url~e.1,2 :value~e.3 "a/~1"~e.4 :op1 "b~e.5" :poss u~6 :polarity -~e.7)'
    assert from_penman(aligned) == from_penman('(u / url :value "a/~1" :op1 "b~e.5" :poss u :polarity -)')
    assert from_penman(aligned).nodes[1:3] == (('"a/~1"', None), ('"b~e.5"', None))


@pytest.mark.parametrize("string", ['"(:"', '"# no comment"', r'"a \" b"', '"a\u2028b\xa0c"', '" “x”"', '""'])
def test_a_string_may_hold_anything(string):
    assert from_penman(f"(s / sign :value {string})").nodes[1].label == string


def test_typographic_quotes_and_spaces_are_read_as_typed():
    assert from_penman("(n\xa0/ name\n\xa0\xa0:op1 “Ada B”)") == from_penman('(n / name :op1 "Ada B")')


def test_comments_are_ignored():
    assert from_penman('# ::snt "(\n(c / c# # not (this\n) # nor this') == Graph((Node("c#", "c"),), ())


def test_a_repeated_edge_is_kept_once():
    repeated = "(s / see-01 :ARG0 o :polarity - :ARG0 (o / owl) :polarity -)"
    assert from_penman(repeated).edges == ((0, "ARG0", 2), (0, "polarity", 1))


@pytest.mark.parametrize(
    ("text", "problem", "line"),
    [
        ("", "expected a graph", 1),
        ("owl", "expected a graph", 1),
        ("()", "node is incomplete", 1),
        ("(o / owl\n:poss (h))", "node is incomplete", 2),
        ("(o /\n:quant 2)", "node is incomplete", 1),
        ("(o / owl\n:quant)", "role has no value", 2),
        ("(o / owl :time 12:30)", "role has no value", 1),
        ("(o / owl :quant ~e.1)", "tilde stands alone", 1),
        ("(o / owl : 2)", "colon has no role", 1),
        ('(o / owl\n:value "a)', "quote is never closed", 2),
        ("(o / owl\n:poss (h / hen)", "closing bracket is missing", 2),
        ("(o / owl)\n:quant 2)", "text follows", 1),
        ("(o / owl) (h / hen)", "text follows", 1),
        ("(o / owl\n\n:poss (o / hen))", "variable o is defined twice", 3),
        ("(o / owl\n:value two words)", "unexpected 'words", 2),
        ("(o / owl :quant 1/2)", "unexpected '/2", 1),
    ],
)
def test_a_malformed_graph_is_refused_with_its_line(text, problem, line):
    with pytest.raises(InputError, match=problem) as caught:
        from_penman(text)
    assert caught.value.line == line


def test_penman_reads_the_same_triples_from_what_is_written():
    text = '(s / see-01 :ARG0 o :ARG1 (o / owl :ARG0-of (h / hoot-01 :time s) :name (n / name :op1 "O")))'
    assert set(penman.decode(to_penman(from_penman(text))).triples) == set(penman.decode(text).triples)


def test_the_layout_is_that_of_penman():
    entries = read_named("starter")["dev"].entries
    assert entries
    for entry in entries:
        text = to_penman(entry.graph, {"id": "7", "snt": entry.sentence})
        assert penman.format(penman.parse(text), indent=4) == text


def test_metadata_stays_on_one_line_whatever_it_holds():
    text = to_penman(
        from_penman("(o / owl)"), {"id": "7", "snt": "a\r\nb\u2028c\x85(d / e)", "preferred": ""}
    )
    assert text == "# ::id 7\n# ::snt a b c (d / e)\n# ::preferred\n(o / owl)"


def test_a_graph_at_the_depth_limit_survives_a_round_trip():
    assert from_penman(to_penman(chain(MAX_DEPTH))) == chain(MAX_DEPTH)


def test_a_deeper_graph_is_written_but_refused_on_reading():
    text = to_penman(chain(5000))
    assert text.count("(") == text.count(")") == 5000
    with pytest.raises(InputError, match=f"nested more than {MAX_DEPTH} deep"):
        from_penman(text)


def test_removing_wiki_links_renumbers_the_rest():
    linked = from_penman('(c / city :wiki "Oslo" :part (p / port :wiki - :poss c :quant 1))')
    assert without_wiki(linked) == from_penman("(c / city :part (p / port :poss c :quant 1))")


@pytest.mark.parametrize("role", ["ARG1", "mod", "consist-of", "prep-on-behalf-of", "prep-out-of"])
def test_inverting_a_role_adds_of_and_inverting_again_removes_it(role):
    assert invert(role) == f"{role}-of"
    assert invert(invert(role)) == role
