import json
from xml.etree import ElementTree

import penman
import pytest
import smatch
from hypothesis import given, settings
from hypothesis import strategies as st

from amrbatch.amr.formats import Format
from amrbatch.amr.graph import Edge, Graph, Node
from amrbatch.amr.notation import from_penman
from amrbatch.amr.parser import MAX_CHARACTERS, MAX_TOKENS, Parse, Parser
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_parser

AWKWARD = [*"\"\\()/:~#-+<>&'\0\x85\u2028\u0301 ", "~e.1", "Mr. Lee ", " saw ", "3/4/2019", "a", "b2", "٣"]
LINES = st.lists(st.text(max_size=4) | st.sampled_from(AWKWARD), max_size=14).map("".join)


@pytest.fixture(scope="module")
def parser(finished):
    return load_parser(finished.folder)


@settings(max_examples=300)
@given(LINES)
def test_any_line_gives_one_valid_graph_in_every_format(parser, line):
    parse = parser.parse(line)
    assert parse.failure is None
    text = parse.penman("1", line)
    [graph] = penman.loads(text)
    assert len(graph.triples) == len(graph.variables()) + len(parse.graph.edges)
    penman.encode(graph)  # which refuses a graph that is not connected
    assert smatch.amr.AMR.parse_AMR_line(smatch.amr.AMR.get_amr_line(text.split("\n")))
    aligned = parse.penman("1", line, alignments=True)
    assert penman.decode(aligned).triples == graph.triples
    assert from_penman(aligned) == from_penman(text)
    [record] = Format("jsonl").piece(parse, "1", line).splitlines()
    assert json.loads(record)["sentence"] == line
    ElementTree.fromstring(Format("svg").piece(parse, "1", line))


class Choosy:
    """Notes each batch, and fails on any that holds "bad"."""

    def __init__(self, annotator):
        self.batches = []
        self._annotator = annotator

    def annotate(self, texts):
        self.batches.append(texts)
        if "bad" in texts:
            raise ValueError("no good")
        return self._annotator.annotate(texts)

    def words_of(self, sentence):
        return preprocess(sentence)

    def decode(self, batch):
        if any(word.text == "worse" for words in batch for word in words):
            raise ValueError("even worse")
        return [Parse(words=words) for words in batch]


def test_what_is_past_a_limit_never_reaches_the_annotator(parser):
    choosy = Choosy(parser.annotator)
    texts = ["a " * MAX_TOKENS, "a," * MAX_TOKENS, "a" * (MAX_CHARACTERS + 1), "Go."]
    parses = Parser(choosy, choosy).parse_batch(texts)
    assert [parse.failure is not None for parse in parses] == [False, True, True, False]
    assert choosy.batches == [[texts[0], texts[3]]]


def test_a_parse_too_deep_to_be_read_again_gets_the_fallback(parser):
    class Chaining(Choosy):
        def decode(self, batch):
            return [self.chain(words) for words in batch]

        def chain(self, words):
            nodes = [Node("a", f"a{level}") for level in range(len(words))]
            return Parse(Graph(nodes, [Edge(level, "mod", level + 1) for level in range(len(words) - 1)]))

    fits, deeper = Parser(parser.annotator, Chaining(None)).parse_batch(["go " * 400, "go " * 401])
    assert len(from_penman(fits.penman("1", "")).nodes) == 400
    assert "more than 400 deep" in deeper.failure


def test_a_sentence_that_fails_spares_its_batch(parser):
    choosy = Choosy(parser.annotator)
    parses = Parser(choosy, choosy).parse_batch(["Go.", "bad", "Stay."])
    assert [parse.failure for parse in parses] == [None, "no good", None]


def test_a_sentence_that_the_decoder_fails_on_spares_its_batch(parser):
    choosy = Choosy(parser.annotator)
    parses = Parser(choosy, choosy).parse_batch(["Go", "worse", "Stay"])
    assert [parse.failure for parse in parses] == [None, "even worse", None]
    assert [[word.text for word in parse.words] for parse in parses] == [["Go"], [], ["Stay"]]


def test_a_graph_does_not_depend_on_the_rest_of_its_batch():
    shipped = load_parser()
    texts = [entry.sentence for entry in read_named("starter")["dev"].entries[:40]]
    texts[5:5] = ["", "..."]
    assert shipped.parse_batch(texts) == [shipped.parse(text) for text in texts]
