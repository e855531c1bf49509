"""Making gold fragments regular, where an aligner may put the same thing in several places.

Each mention of a pronoun gets a node of its own, a question's `amr-unknown` goes to its mark, and the `you`
of a command goes. `assembly` puts back what is taken apart here.
"""

from collections.abc import Sequence

from amrbatch.amr.align.leamr.english import PRONOUN_OF
from amrbatch.amr.concepts.gold import Gold, GoldSpan, head_of
from amrbatch.amr.concepts.pieces import CONSTANT
from amrbatch.amr.distances import tree_distance
from amrbatch.amr.labels import PERSONAL_PRONOUNS
from amrbatch.amr.word import Word

_YOU, _IMPERATIVE = (0, "ARG0", "you"), (0, "mode", f"{CONSTANT}imperative")


def regular(gold: Gold, words: Sequence[Word]) -> Gold:
    spans = [_without_you(span) for span in gold.spans]
    nodes = {node for span in spans for node in span.nodes}
    edges = [edge for edge in gold.edges if edge[0] in nodes and edge[2] in nodes]
    return _each_mention(_marks_asking(Gold(spans, edges), words), words)


def _without_you(span: GoldSpan) -> GoldSpan:
    core, others = span.spec
    if _YOU not in others or _IMPERATIVE not in others or any(parent > 0 for parent, _, _ in others):
        return span
    place = others.index(_YOU)
    nodes = [*span.nodes[: place + 1], *span.nodes[place + 2 :]]
    return span._replace(spec=(core, others[:place] + others[place + 1 :]), nodes=nodes)


def _free(gold: Gold, words: Sequence[Word]) -> list[int]:
    covered = {word for span in gold.spans for word in range(span.start, span.end)}
    return [word for word in range(len(words)) if word not in covered]


def _marks_asking(gold: Gold, words: Sequence[Word]) -> Gold:
    marks = [word for word in _free(gold, words) if words[word].text == "?"]
    asked = {target for _, role, target in gold.edges if role == "polarity"}
    spans = []
    for span in gold.spans:
        is_astray = (
            span.spec == ("amr-unknown", ()) and span.nodes[0] in asked and words[span.start].text != "?"
        )
        mark = next((word for word in marks if word > span.start), None) if is_astray else None
        if mark is not None:
            marks.remove(mark)
        spans.append(span if mark is None else span._replace(start=mark, end=mark + 1))
    return Gold(sorted(spans), gold.edges)


def _each_mention(gold: Gold, words: Sequence[Word]) -> Gold:
    """An edge goes to the mention that is nearest in the tree. A mention with no edge has no node."""
    spans, edges, free = list(gold.spans), list(gold.edges), _free(gold, words)
    word_of = {node: head_of(words, span.start, span.end) for span in spans for node in span.nodes}
    fresh = max(word_of, default=0) + 1
    for span in gold.spans:
        concept, others = span.spec
        if concept not in PERSONAL_PRONOUNS or others or span.nodes[0] == 0:
            continue
        (node,) = span.nodes
        mentions = [
            span.start,
            *(word for word in free if PRONOUN_OF.get(words[word].text.lower()) == concept),
        ]
        copies: dict[int, int] = {}
        for place, (source, role, target) in enumerate(edges if len(mentions) > 1 else ()):
            if node in (source, target):
                other = word_of[target if source == node else source]
                word = min(mentions, key=lambda each: (tree_distance(words, each, other), abs(each - other)))
                copy = copies.setdefault(word, fresh + len(copies))
                edges[place] = (copy, role, target) if source == node else (source, role, copy)
        if copies:
            spans.remove(span)
            spans += [GoldSpan(word, word + 1, span.spec, [copy]) for word, copy in copies.items()]
            word_of |= {copy: word for word, copy in copies.items()}
            free = [word for word in free if word not in copies]
            fresh += len(copies)
    return Gold(sorted(spans), edges)
