"""Aligning from Python."""

from functools import cache
from typing import Literal

import penman  # type: ignore[import-untyped, unused-ignore]

from amrbatch.amr.align.rules import align_by_rules
from amrbatch.amr.parser import MAX_CHARACTERS, MAX_TOKENS
from amrbatch.amr.preprocess import preprocess
from amrbatch.api.graphs import AlignedGraph, Text, read_object, to_plain, with_alignments
from amrbatch.errors import InputError
from amrbatch.text.builtin import BuiltinAnnotator, read_annotator
from amrbatch.text.tokens import tokenise


def align(
    graph: penman.Graph | str, sentence: str | None = None, *, method: Literal["rules"] = "rules"
) -> AlignedGraph:
    """A copy of a graph, aligned to an English sentence: by default its own `::snt`, or else its `::tok`.

    The nodes of a fragment, such as a name and its entity, all get that fragment's words. A node for which
    no rule finds a word stays unaligned.

    >>> import amrbatch
    >>> graph = amrbatch.align('(c / city :name (n / name :op1 "New" :op2 "York"))', "In New York.")
    >>> graph.sentence[slice(*graph.offsets["c", ":instance", "city"])]
    'New York'
    """
    if method != "rules":
        raise InputError(f"unknown method {method!r}; choose 'rules'")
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
    words = preprocess(annotated)
    spans = {
        node: (words[fragment.start].start, words[fragment.end - 1].end)
        for fragment in align_by_rules(plain, words)
        for node in fragment.matched + fragment.attached
    }
    return with_alignments(written, plain, text, annotated.tokens, spans)


@cache
def _annotator() -> BuiltinAnnotator:
    return BuiltinAnnotator(read_annotator())
