"""From text to graphs: an annotator, the pre-processing and a trained decoder."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from amrbatch.amr.graph import Graph, Node
from amrbatch.amr.notation import to_penman
from amrbatch.amr.syntax import MAX_DEPTH
from amrbatch.amr.word import Word
from amrbatch.errors import AmrbatchError
from amrbatch.text.sentence import Annotator, Sentence, Token
from amrbatch.text.tokens import tokenise

EMPTY = Graph((Node("amr-empty", "a"),), ())
"""The graph of a sentence with no words, and the fallback for one that cannot be parsed."""

MAX_TOKENS = 2_000
MAX_CHARACTERS = 50_000

_SPACE = re.compile(r"\s")


class Parse(NamedTuple):
    graph: Graph = EMPTY
    words: Sequence[Word] = ()  # after pre-processing, each with its character offsets
    word_of: Sequence[int] = ()  # for each node, the word that it came from; empty if there are no words
    failure: str | None = None  # why the graph is only a fallback
    tokens: Sequence[Token] = ()  # the annotator's, with the punctuation; a bare decoder gives none

    def penman(self, sentence_id: str, sentence: str, *, alignments: bool = False) -> str:
        """With `alignments`, each node has `~e.N`, where N counts the tokens of `::tok` from 0."""
        flag = {} if self.failure is None else {"fallback": self.failure}
        metadata = {"id": sentence_id, **flag, "snt": sentence}
        if not alignments:
            return to_penman(self.graph, metadata)
        metadata["tok"] = " ".join(_SPACE.sub("_", token.text) for token in self.tokens or self.words)
        return to_penman(self.graph, metadata, self.tokens_of_nodes())

    def tokens_of_nodes(self) -> list[range]:
        """For each node, the tokens that its word overlaps: at least one. Empty if there are no words."""
        tokens = self.tokens or self.words
        starts, ends = [token.start for token in tokens], [token.end for token in tokens]
        of_words = []
        for word in self.words:
            first = min(bisect_right(ends, word.start), len(tokens) - 1)
            of_words.append(range(first, max(bisect_left(starts, word.end), first + 1)))
        return [of_words[word] for word in self.word_of]


class Decoder(Protocol):
    """What a parser's model is loaded as."""

    def words_of(self, sentence: Sentence) -> list[Word]: ...

    def decode(self, words: Sequence[Word]) -> Parse: ...


class Ensemble(NamedTuple):
    """Decoders that each parse the one annotated sentence, and what makes one parse of theirs."""

    members: Sequence[Decoder]
    merge: Callable[[Sequence[Parse]], Parse]  # is also given those that failed


class Parser:
    """Always gives a graph, so that one sentence never takes its neighbours down. Threads may share it.

    A sentence past `MAX_TOKENS` or `MAX_CHARACTERS` gets the fallback graph before it is annotated.
    """

    def __init__(self, annotator: Annotator, decoder: Decoder | Ensemble) -> None:
        self.annotator = annotator
        self._decoder = decoder

    def parse(self, text: str) -> Parse:
        return self.parse_batch([text])[0]

    def parse_batch(self, texts: Sequence[str]) -> list[Parse]:
        """The texts are annotated together, which some annotators do much faster."""
        refusals = [refusal_of(text) for text in texts]
        allowed = [text for text, refusal in zip(texts, refusals, strict=True) if refusal is None]
        parses = iter(self._parse_allowed(allowed) if allowed else ())
        return [Parse(failure=refusal) if refusal else next(parses) for refusal in refusals]

    def parse_annotated(self, sentence: Sentence) -> Parse:
        if refusal := _refuse(len(sentence.text), len(sentence.tokens)):
            return Parse(failure=refusal)
        try:
            if isinstance(self._decoder, Ensemble):
                parse = self._decoder.merge([_decode(member, sentence) for member in self._decoder.members])
            else:
                parse = _decode(self._decoder, sentence)
            if len(parse.graph.nodes) > MAX_DEPTH and _depth(parse.graph) > MAX_DEPTH:
                parse = Parse(failure=f"the graph is nested more than {MAX_DEPTH} deep; split the sentence")
        except Exception as error:
            parse = _fallback(error)
        return parse._replace(tokens=sentence.tokens)

    def _parse_allowed(self, texts: Sequence[str]) -> list[Parse]:
        try:
            annotated = list(zip(texts, self.annotator.annotate(texts), strict=True))
        except AmrbatchError:
            raise  # the installation is at fault, and no sentence would fare better
        except Exception as error:
            return [_fallback(error)] if len(texts) == 1 else [self.parse(text) for text in texts]
        return [self.parse_annotated(sentence) for _, sentence in annotated]


def _decode(decoder: Decoder, sentence: Sentence) -> Parse:
    try:
        words = decoder.words_of(sentence)  # which may cut a token into many
        refusal = _refuse(0, len(words))
        return Parse(failure=refusal) if refusal else decoder.decode(words)
    except Exception as error:
        return _fallback(error)


def refusal_of(text: str) -> str | None:
    """Why a text is too long to parse, if it is."""
    needs_counting = MAX_TOKENS < len(text) <= MAX_CHARACTERS  # a token has at least one character
    return _refuse(len(text), len(tokenise(text)) if needs_counting else 0)


def _refuse(characters: int, tokens: int) -> str | None:
    for count, limit, unit in ((characters, MAX_CHARACTERS, "characters"), (tokens, MAX_TOKENS, "tokens")):
        if count > limit:
            return f"the sentence has more than {limit:,} {unit}; split it"
    return None


def _depth(graph: Graph) -> int:
    """In brackets, as `to_penman` writes it."""
    below: list[list[int]] = [[] for _ in graph.nodes]
    for source, _, target in graph.edges:
        if graph.nodes[target].variable is not None:
            below[source].append(target)
    depths: dict[int, int] = {}
    waiting = [(0, 1)]
    while waiting:
        node, depth = waiting.pop()
        if node not in depths:
            depths[node] = depth
            waiting += [(target, depth + 1) for target in reversed(below[node])]
    return max(depths.values())


def _fallback(error: Exception) -> Parse:
    return Parse(failure=str(error) or type(error).__name__)
