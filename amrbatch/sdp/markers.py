"""Labels that hold a word of the sentence, as `obl:in` and `conj:and` do, with a slot for the word."""

from collections.abc import Sequence

from amrbatch.text.sentence import Token

_SLOT = ":*"


def general_label(label: str, tokens: Sequence[Token], argument: int) -> str:
    """`argument` counts from 0."""
    base, _, last = label.rpartition(":")
    return base + _SLOT if base and last == _marker(tokens, argument, base) else label


def specific_label(label: str, tokens: Sequence[Token], argument: int) -> str:
    if not label.endswith(_SLOT):
        return label
    base = label.removesuffix(_SLOT)
    marker = _marker(tokens, argument, base)
    return f"{base}:{marker}" if marker.replace("_", "").isalpha() else base


def _marker(tokens: Sequence[Token], word: int, base: str) -> str:
    """A conjunct may share the preposition of the first one, and the conjunction of the last."""
    head, is_conjunct = tokens[word].head, tokens[word].deprel == "conj"
    if base.endswith("conj"):
        relations, owners = (
            ["cc"],
            [word, *(other for other in _below(tokens, head, ["conj"]) if other > word)],
        )
    else:
        relations, owners = ["case", "mark"], [word, *[head] * is_conjunct]
    for owner in owners:
        if markers := _below(tokens, owner, relations):
            markers += [fixed for marker in markers for fixed in _below(tokens, marker, ["fixed"])]
            return "_".join(tokens[marker].lemma.lower() for marker in sorted(markers))
    return ""


def _below(tokens: Sequence[Token], head: int, relations: Sequence[str]) -> list[int]:
    return [index for index, token in enumerate(tokens) if token.head == head and token.deprel in relations]
