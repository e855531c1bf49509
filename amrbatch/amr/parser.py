"""From text to graphs: an annotator, the pre-processing and a trained decoder."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeVar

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

_AT_ONCE = 32  # sentences in a decoder's batch
_Item = TypeVar("_Item")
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

    def decode(self, batch: Sequence[Sequence[Word]]) -> list[Parse]:
        """Each sentence's parse depends on its own words alone."""
        ...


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
        return _unless_refused(self._parse_allowed, texts, [refusal_of(text) for text in texts])

    def parse_annotated(self, sentences: Sequence[Sentence]) -> list[Parse]:
        parses = []
        for batch in (sentences[start : start + _AT_ONCE] for start in range(0, len(sentences), _AT_ONCE)):
            refusals = [_refuse(len(sentence.text), len(sentence.tokens)) for sentence in batch]
            parses += _unless_refused(self._decode, batch, refusals)
        return parses

    def _parse_allowed(self, texts: Sequence[str]) -> list[Parse]:
        try:
            annotated = [sentence for _, sentence in zip(texts, self.annotator.annotate(texts), strict=True)]
        except AmrbatchError:
            raise  # the installation is at fault, and no sentence would fare better
        except Exception as error:
            return [_fallback(error)] if len(texts) == 1 else [self.parse(text) for text in texts]
        return self.parse_annotated(annotated)

    def _decode(self, sentences: Sequence[Sentence]) -> list[Parse]:
        if isinstance(self._decoder, Ensemble):
            votes = zip(*(_decode(member, sentences) for member in self._decoder.members), strict=True)
            parses = [_merged(self._decoder, each) for each in votes]
        else:
            parses = _decode(self._decoder, sentences)
        return [_finished(parse, sentence) for parse, sentence in zip(parses, sentences, strict=True)]


def _unless_refused(
    parse: Callable[[list[_Item]], list[Parse]], items: Sequence[_Item], refusals: Sequence[str | None]
) -> list[Parse]:
    allowed = [item for item, refusal in zip(items, refusals, strict=True) if refusal is None]
    parses = iter(parse(allowed) if allowed else ())
    return [Parse(failure=refusal) if refusal else next(parses) for refusal in refusals]


def _decode(decoder: Decoder, sentences: Sequence[Sentence]) -> list[Parse]:
    """A batch that fails is tried again a sentence at a time."""
    try:
        batch = [decoder.words_of(sentence) for sentence in sentences]  # which may cut a token into many
        return _unless_refused(decoder.decode, batch, [_refuse(0, len(words)) for words in batch])
    except Exception as error:
        if len(sentences) == 1:
            return [_fallback(error)]
    return [parse for sentence in sentences for parse in _decode(decoder, [sentence])]


def _merged(ensemble: Ensemble, parses: Sequence[Parse]) -> Parse:
    try:
        return ensemble.merge(parses)
    except Exception as error:
        return _fallback(error)


def _finished(parse: Parse, sentence: Sentence) -> Parse:
    if len(parse.graph.nodes) > MAX_DEPTH and _depth(parse.graph) > MAX_DEPTH:
        parse = Parse(failure=f"the graph is nested more than {MAX_DEPTH} deep; split the sentence")
    return Parse(parse.graph, parse.words, parse.word_of, parse.failure, sentence.tokens)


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
