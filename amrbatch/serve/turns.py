"""Parsing off the event loop, with requests taking turns.

One thread parses, since the parser holds the GIL. A request hands it a few sentences, waits for them, and
goes to the back of the line. So a short request waits for one turn of each long one, not for the whole.
"""

import asyncio
import json
from collections.abc import Awaitable, Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from amrbatch.amr.parser import Parser
from amrbatch.amr.records import parse_as_json
from amrbatch.amr.svg import to_svg
from amrbatch.serve.messages import ParseRequest
from amrbatch.serve.metrics import Metrics
from amrbatch.text.decoding import composed

_SENTENCES_IN_A_TURN = 16
_CHARACTERS_IN_A_TURN = 1000


def turns_of(sentences: Sequence[str]) -> Iterator[range]:
    """Indices for each turn. A sentence too long for a turn has one to itself.

    >>> list(turns_of(["Go.", "Stay.", "long " * 300, "Go."]))
    [range(0, 2), range(2, 3), range(3, 4)]
    """
    first = characters = 0
    for index, sentence in enumerate(sentences):
        characters += len(sentence)
        if index > first and (characters > _CHARACTERS_IN_A_TURN or index - first == _SENTENCES_IN_A_TURN):
            yield range(first, index)
            first, characters = index, len(sentence)
    if sentences:
        yield range(first, len(sentences))


class ParsingThread:
    def __init__(self, parser: Parser, metrics: Metrics) -> None:
        self._parser = parser
        self._metrics = metrics
        self._thread = ThreadPoolExecutor(1, "parsing")

    async def answer(self, asked: ParseRequest, is_abandoned: Callable[[], Awaitable[bool]]) -> bytes | None:
        """The body of the response, or None if the client left before the last turn."""
        loop = asyncio.get_running_loop()
        graphs: list[bytes] = []
        for turn in turns_of(asked.sentences):
            if graphs and await is_abandoned():
                return None
            graphs += await loop.run_in_executor(self._thread, self._take_turn, asked, turn)
        return b'{"graphs":[%b]}' % b",".join(graphs)

    def _take_turn(self, asked: ParseRequest, turn: range) -> list[bytes]:
        """Graphs are encoded here, so that a large answer never holds up the event loop."""
        sentences = [composed(asked.sentences[index]) for index in turn]
        graphs = []
        for index, sentence, parse in zip(turn, sentences, self._parser.parse_batch(sentences), strict=True):
            record = parse_as_json(parse, str(index + 1), sentence)
            if asked.svg:
                record["svg"] = to_svg(parse.graph)
            graphs.append(json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode())
            self._metrics.sentences.inc()
            if parse.failure is not None:
                self._metrics.fallbacks.inc()
        return graphs
