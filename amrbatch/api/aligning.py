"""Aligning from Python."""

from functools import cache
from typing import Literal

import penman  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.align.leamr.aligner import Leamr
from amrbatch.amr.align.rules import align_by_rules
from amrbatch.amr.align.tokens import words_of_spans
from amrbatch.amr.graph import Graph, wiki_links, without_wiki
from amrbatch.amr.parser import MAX_CHARACTERS, MAX_TOKENS
from amrbatch.amr.preprocess import preprocess
from amrbatch.api.graphs import AlignedGraph, Text, read_object, to_plain, with_alignments
from amrbatch.errors import InputError
from amrbatch.job.loading import load_aligner, load_annotator
from amrbatch.text.sentence import Annotator, Sentence
from amrbatch.text.tokens import Span, tokenise


def align(
    graph: penman.Graph | str, sentence: str | None = None, *, method: Literal["rules", "leamr"] = "rules"
) -> AlignedGraph:
    """A copy of a graph, aligned to an English sentence: by default its own `::snt`, or else its `::tok`.

    The nodes of a fragment, such as a name and its entity, all get that fragment's words. With "rules", a
    node for which no rule finds a word stays unaligned. The shipped "leamr" aligner aligns every node.

    >>> import amrbatch
    >>> graph = amrbatch.align('(c / city :name (n / name :op1 "New" :op2 "York"))', "In New York.")
    >>> graph.sentence[slice(*graph.offsets["c", ":instance", "city"])]
    'New York'
    """
    if method not in ("rules", "leamr"):
        raise InputError(f"unknown method {method!r}; choose 'rules' or 'leamr'")
    written = read_object(graph) if isinstance(graph, str) else graph
    plain = to_plain(written)
    if sentence is None:
        sentence = written.metadata.get("snt") or written.metadata.get("tok")
        if not sentence:
            raise InputError("this graph has no ::snt; give its sentence as the second argument")
    text = Text(sentence)
    if len(text.composed) > MAX_CHARACTERS or len(tokenise(text.composed)) > MAX_TOKENS:
        limits = f"{MAX_TOKENS:,} tokens or {MAX_CHARACTERS:,} characters"
        raise InputError(f"the sentence has more than {limits}; split it")
    (annotated,) = _annotator().annotate([text.composed])
    spans = (_by_rules if method == "rules" else _by_leamr)(plain, annotated)
    return with_alignments(written, plain, text, annotated.tokens, spans)


def _by_rules(graph: Graph, sentence: Sentence) -> dict[int, Span]:
    words = preprocess(sentence)
    return {
        node: (words[fragment.start].start, words[fragment.end - 1].end)
        for fragment in align_by_rules(graph, words)
        for node in fragment.matched + fragment.attached
    }


def _by_leamr(graph: Graph, sentence: Sentence) -> dict[int, Span]:
    words = words_of_spans(sentence, [(token.start, token.end) for token in sentence.tokens])
    links = wiki_links(graph)
    nodes = [node for node in range(len(graph.nodes)) if node not in links]
    return {
        nodes[node]: (words[subgraph.tokens[0]].start, words[subgraph.tokens[-1]].end)
        for subgraph in (_leamr().align(without_wiki(graph), words).subgraphs if words else ())
        for node in subgraph.nodes
    }


@cache
def _annotator() -> Annotator:
    return load_annotator()


@cache
def _leamr() -> Leamr:
    return load_aligner()[1]
