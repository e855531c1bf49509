"""Between `penman.Graph`, which users hold, and the graphs that the rest of the package works on."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence

import penman  # type: ignore[import-untyped, unused-ignore]
from penman.surface import Alignment, AlignmentMarker  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.blocks import split_blocks
from amrbatch.amr.graph import Graph
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.syntax import MAX_DEPTH, parse_tree
from amrbatch.errors import InputError
from amrbatch.text.decoding import composed
from amrbatch.text.sentence import Token
from amrbatch.text.tokens import Span

Triple = tuple[str, str, str]

_LINE_BREAK = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


class AlignedGraph(penman.Graph):  # type: ignore[misc, unused-ignore]
    """A `penman.Graph` that knows which words its nodes stand for, and that draws itself in Jupyter.

    A node is named by its triple: an instance for a concept, an attribute for a constant.
    `penman.surface.alignments` gives its indices in `tokens`, and `offsets` its characters in `sentence`.

    >>> import amrbatch
    >>> graph = amrbatch.align("(s / sleep-01 :ARG0 (c / cat))", "The cats slept.")
    >>> graph.offsets["c", ":instance", "cat"]
    (4, 8)
    >>> print(graph.to_penman(alignments=True))
    # ::snt The cats slept.
    # ::tok The cats slept .
    (s / sleep-01~e.2
        :ARG0 (c / cat~e.1))
    """

    sentence: str = ""
    """The text exactly as it was given."""
    tokens: tuple[str, ...] = ()
    offsets: Mapping[Triple, tuple[int, int]] = {}
    """The start and end in `sentence` of each aligned node."""
    fallback: str | None = None
    """None for a real parse; else why the sentence could not be parsed."""

    def to_penman(self, *, alignments: bool = False) -> str:
        """The graph under its metadata, with `~e.N` and `::tok` only if they are asked for."""
        if alignments:
            return str(penman.encode(self, indent=4))
        metadata = {key: value for key, value in self.metadata.items() if key != "tok"}
        return to_penman(to_plain(self), metadata)

    def _repr_svg_(self) -> str:
        from amrbatch.amr.drawing.svg import to_svg

        return to_svg(to_plain(self))


def to_plain(graph: penman.Graph) -> Graph:
    """The graph is checked as one in a file would be."""
    if not isinstance(graph, penman.Graph):
        raise TypeError(f"expected a penman.Graph or PENMAN text, not {type(graph).__name__}")
    try:
        return from_penman(penman.format(penman.Tree(penman.configure(graph).node), indent=None))
    except penman.PenmanError as error:
        raise InputError(f"the graph cannot be written in PENMAN: {error}; connect all its nodes") from None
    except RecursionError:
        raise InputError(f"the graph is nested more than {MAX_DEPTH} deep; split it up") from None
    except InputError as error:
        raise InputError(error.problem) from None  # its line is in a text that the user never saw


def to_object(graph: Graph) -> penman.Graph:
    """What `penman.decode` would make of the graph's text."""
    return penman.interpret(penman.Tree(parse_tree(to_penman(graph).split("\n"))))


def read_object(text: str) -> penman.Graph:
    """One graph with its metadata, read as strictly as one in a file."""
    blocks = list(split_blocks(re.split("\r\n|[\r\n]", composed(text))))
    if len(blocks) != 1:
        raise InputError(f"expected the PENMAN text of one graph, not of {len(blocks)}")
    return penman.interpret(penman.Tree(parse_tree(blocks[0].lines), blocks[0].metadata))


class Text:
    """A user's sentence, and the same with its accents `composed`, as they are in every file that is read.

    >>> text = Text("Zoe\\u0308 left")
    >>> text.composed, text.given_span((0, 3))
    ('Zoë left', (0, 4))
    """

    def __init__(self, given: str) -> None:
        if not isinstance(given, str):
            raise TypeError(f"a sentence is a str, not {type(given).__name__}")
        self.given = self.composed = given
        self._sources: list[Span] = []  # of each composed character, unless the two texts are the same
        if not unicodedata.is_normalized("NFC", given):
            self._compose()

    def _compose(self) -> None:
        given = self.given
        starts = [index for index, char in enumerate(given) if not index or not _may_combine(char)]
        pieces = []
        for start, end in zip(starts, [*starts[1:], len(given)], strict=True):
            pieces.append(composed(given[start:end]))
            self._sources += [(start, end)] * len(pieces[-1])
        self.composed = "".join(pieces)

    def given_span(self, span: Span) -> Span:
        start, end = span
        return (self._sources[start][0], self._sources[end - 1][1]) if self._sources else span


def _may_combine(character: str) -> bool:
    """Marks, and the vowels and final consonants of Hangul."""
    return unicodedata.category(character)[0] == "M" or "\u1161" <= character <= "\u11c2"


def with_alignments(
    written: penman.Graph,
    graph: Graph,
    text: Text,
    tokens: Sequence[Token],
    spans: Mapping[int, Span],
    fallback: str | None = None,
) -> AlignedGraph:
    """A copy of `written`, which is `graph`, with each node of `spans` aligned to that part of the text."""
    epidata = {
        triple: [mark for mark in marks if not isinstance(mark, AlignmentMarker)]
        for triple, marks in written.epidata.items()
    }
    aligned = AlignedGraph(written.triples, written.top, epidata, written.metadata)
    starts, ends = [token.start for token in tokens], [token.end for token in tokens]
    by_text = {
        (source, role, str(target)): (source, role, target) for source, role, target in written.triples
    }
    offsets = {}
    for node, name in _triple_of_each_node(graph).items():
        if node in spans and name in by_text:
            start, end = spans[node]
            if indices := tuple(range(bisect_right(ends, start), bisect_left(starts, end))):
                offsets[by_text[name]] = text.given_span((start, end))
                aligned.epidata.setdefault(by_text[name], []).append(Alignment(indices, prefix="e."))
    aligned.sentence, aligned.offsets, aligned.fallback = text.given, offsets, fallback
    aligned.tokens = tuple(token.text for token in tokens)

    aligned.metadata.pop("alignments", None)  # they counted other tokens
    described = {"snt": text.composed} | ({"fallback": fallback} if fallback else {})
    described["tok"] = " ".join("_".join(token.split()) for token in aligned.tokens)
    aligned.metadata |= {key: _LINE_BREAK.sub(" ", value) for key, value in described.items()}
    return aligned


def _triple_of_each_node(graph: Graph) -> dict[int, Triple]:
    nodes = graph.nodes
    found = {node: (variable, ":instance", label) for node, (label, variable) in enumerate(nodes) if variable}
    for source, role, target in graph.edges:
        found.setdefault(target, (nodes[source].variable or "", f":{role}", nodes[target].label))
    return found
