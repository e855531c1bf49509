"""Light rules for which other spans of a sentence may refer to a node."""

from collections.abc import Sequence

from amrbatch.amr.align.leamr.english import PRONOUN_OF
from amrbatch.amr.align.leamr.scene import Scene

_SPEECH = ("i", "you", "we")
_SINGULAR = ("he", "she", "it", "this", "that")
_VERBS_OF_SPEAKING = """
    say tell ask answer reply respond add exclaim cry demand inquire retort repeat continue murmur think write
    shout whisper explain order beg declare remark observe insist interrupt go-on call
"""
_SPEAKING = frozenset(_VERBS_OF_SPEAKING.split())
_OWN = ("own", "whose", "oneself", "each other", "one another")


def is_pronoun(scene: Scene, span: int) -> bool:
    return scene.forms[span] in PRONOUN_OF or scene.forms[span] in _OWN


def mentions(scene: Scene, span_of: Sequence[int], node: int) -> list[int]:
    """The spans with no subgraph that repeat the node's words, or are pronouns that agree with it."""
    home = span_of[node]
    aligned = set(span_of)
    return [
        span
        for span in range(len(scene.spans))
        if span not in aligned
        and (
            _agrees(scene, span, node, home) if is_pronoun(scene, span) else _repeats(scene, span, node, home)
        )
    ]


def _repeats(scene: Scene, span: int, node: int, home: int) -> bool:
    if scene.head(span).upos not in ("NOUN", "PROPN", "PRON", "NUM", "VERB", "ADJ", "X"):
        return False
    return scene.keys[span] in (scene.keys[home], scene.labels[node], *scene.keys[home].split())


def _agrees(scene: Scene, span: int, node: int, home: int) -> bool:
    word, antecedent = scene.head(span), scene.head(home)
    pronoun = PRONOUN_OF.get(scene.forms[span])
    if pronoun is None:
        return word.lemma != "own"
    if word.deprel in ("mark", "expl", "det") or word.xpos == "WDT":
        return False
    if pronoun == scene.labels[node]:
        return True
    if pronoun in _SPEECH:  # in a quotation, or for a person who is addressed by name
        is_quoted = any(scene.labels[parent] in _SPEAKING for _, parent in scene.parents[node])
        return is_quoted or (pronoun == "we" and scene.labels[node] == "and")
    if scene.labels[node] in PRONOUN_OF and scene.labels[node] not in ("this", "that"):
        return False
    is_plural = antecedent.xpos in ("NNS", "NNPS") or scene.labels[node] == "and"
    return not (is_plural and pronoun in _SINGULAR)
