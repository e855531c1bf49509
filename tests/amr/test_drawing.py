import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrbatch.amr.drawing.layout import tidy_centres
from amrbatch.amr.drawing.svg import to_svg
from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.notation import from_penman

WANT = from_penman("(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b :polarity -))")
ROUNDING = 0.2


@st.composite
def graphs(draw):
    labels = draw(st.lists(st.text(st.characters(), max_size=50), min_size=1, max_size=14))
    roles = st.sampled_from(["op1", "ARG0-of", "prep-on-behalf-of"])
    edges = [Edge(draw(st.integers(0, node - 1)), draw(roles), node) for node in range(1, len(labels))]
    ends = st.integers(0, len(labels) - 1)
    edges += draw(st.lists(st.builds(Edge, ends, roles, ends), max_size=5))
    nodes = (Node(label, f"v{index}") for index, label in enumerate(labels))
    return Graph(tuple(nodes), tuple(draw(st.permutations(edges))))


def drawn(graph):
    return ElementTree.fromstring(to_svg(graph).encode())


def groups(svg, kind):
    return [group for group in svg.findall("{*}g") if kind in group.get("class").split()]


def box(group):
    x, y, width, height = (float(group.find("{*}rect").get(key)) for key in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def holds(box, x, y):
    return box[0] - ROUNDING <= x <= box[2] + ROUNDING and box[1] - ROUNDING <= y <= box[3] + ROUNDING


def point(text):
    return [float(number) for number in re.search(r"(-?[\d.]+),(-?[\d.]+)", text).groups()]


def test_each_node_carries_its_index_and_label():
    nodes = {group.get("data-node"): group.findtext("{*}text") for group in groups(drawn(WANT), "node")}
    assert nodes == {"0": "want-01", "1": "boy", "2": "go-02", "3": "-"}


def test_each_edge_is_labelled_and_the_reentrant_one_is_marked():
    svg = drawn(WANT)
    roles = [group.findtext("{*}text") for group in groups(svg, "role")]
    assert roles == [":ARG0", ":ARG1", ":ARG0", ":polarity"]
    assert [group.get("data-edge") for group in groups(svg, "reentrant")] == ["2"]


def test_constants_look_unlike_concepts():
    svg = drawn(WANT)
    [constant] = groups(svg, "constant")
    assert constant.find("{*}rect").get("fill") != groups(svg, "concept")[0].find("{*}rect").get("fill")


@given(graphs())
def test_nodes_and_roles_lie_in_the_frame_and_never_overlap(graph):
    svg = drawn(graph)
    boxes = [box(group) for group in groups(svg, "node") + groups(svg, "role")]
    assert len(boxes) == len(graph.nodes) + len(graph.edges)
    for a, b in combinations(boxes, 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]
    x, y, width, height = map(float, svg.get("viewBox").split())
    frame = x, y, x + width, y + height
    assert all(holds(frame, *item[:2]) and holds(frame, *item[2:]) for item in boxes)


@given(graphs())
def test_each_edge_leaves_its_source_and_points_at_its_target(graph):
    svg = drawn(graph)
    nodes = [*map(box, groups(svg, "node"))]
    for edge, group in zip(graph.edges, groups(svg, "edge"), strict=True):
        assert holds(nodes[edge.source], *point(group.find("{*}path").get("d")))
        assert holds(nodes[edge.target], *point(group.find("{*}polygon").get("points")))


def test_a_subtree_tucks_under_a_leaf_beside_it():
    # Leaf 1 and node 2 are 10 + 2 apart, though node 2 has a child that is 100 wide.
    assert tidy_centres([[1, 2], [], [3], []], [10, 10, 10, 100], gap=2) == [44, 38, 50, 50]


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        ('"</text><b>&amp;\'"', '"</text><b>&amp;\'"'),
        ("東京", "東京"),
        ("a\0b\x1b\ud800\uffff", "a\ufffdb\ufffd\ufffd\ufffd"),
    ],
)
def test_any_label_stays_text(label, shown):
    svg = drawn(Graph((Node(label, label),), (Edge(0, label, 0),)))
    assert [text.text for text in svg.findall(".//{*}text")] == [f":{shown}", shown]


def test_a_long_label_is_cut_short_but_whole_in_its_tooltip():
    [node] = groups(drawn(Graph((Node("x" * 500, "x"),), ())), "node")
    assert node.findtext("{*}text") == "x" * 39 + "…"
    assert node.findtext("{*}title") == "x / " + "x" * 500


def test_a_drawing_has_nothing_that_reaches_the_page_around_it():
    assert not re.search(r"\bid=|<style|<script|href|url\(", to_svg(WANT))


@pytest.mark.parametrize("parent", [lambda node: node - 1, lambda node: 0], ids=["deep", "wide"])
def test_thousands_of_nodes_are_drawn(parent):
    nodes = tuple(Node("thing", f"t{index}") for index in range(3000))
    edges = (*(Edge(parent(node), "mod", node) for node in range(1, 3000)), Edge(2999, "poss", 0))
    assert len(groups(drawn(Graph(nodes, edges)), "node")) == 3000
