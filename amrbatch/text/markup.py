"""The treebank has no XML tags. They are kept from the classifiers, and put back as punctuation."""

from collections.abc import Sequence

from amrbatch.text.sentence import OUTSIDE, ROOT, Token
from amrbatch.text.tokens import Span, is_markup


def without_markup(text: str, spans: Sequence[Span]) -> Sequence[Span]:
    """All the spans, if nothing else would be left."""
    if "<" not in text:
        return spans
    return [(start, end) for start, end in spans if not is_markup(text[start:end])] or spans


def with_markup(text: str, spans: Sequence[Span], tokens: tuple[Token, ...]) -> tuple[Token, ...]:
    """A token for each span, given those of `without_markup`."""
    if len(tokens) == len(spans):
        return tokens
    index_at = {start: index for index, (start, _) in enumerate(spans)}
    kept = [index_at[token.start] for token in tokens]
    analysed = {
        index: token._replace(head=ROOT if token.head == ROOT else kept[token.head])
        for index, token in zip(kept, tokens, strict=True)
    }
    restored = []
    following = kept[-1]
    for index, (start, end) in reversed(list(enumerate(spans))):
        if index in analysed:
            following = index
            restored.append(analysed[index])
        else:
            name = analysed[following].entity
            name = name if name[0] == "I" and index < following else OUTSIDE
            tag = text[start:end]
            restored.append(Token(tag, start, end, tag, "PUNCT", "NFP", name, following, "punct"))
    return tuple(reversed(restored))
