"""Parsing off the event loop, with requests taking turns.

One thread parses, since the parser holds the GIL. A request hands it a few sentences, waits for them, and
goes to the back of the line. So a short request waits for one turn of each long one, not for the whole.
Only a single short sentence is parsed on the event loop itself.
"""

import asyncio
import json
import time
from collections.abc import Awaitable, Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from amrbatch.amr.drawing.svg import to_svg
from amrbatch.amr.parser import Parser
from amrbatch.amr.records import parse_as_json
from amrbatch.serve.messages import ParseRequest
from amrbatch.serve.metrics import Metrics
from amrbatch.text.decoding import composed

_SENTENCES_IN_A_TURN = 16
_CHARACTERS_IN_A_TURN = 1000
_CHARACTERS_TO_KNOW_THE_SPEED = 2000
_QUICK_SECONDS = 0.02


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
        self._seconds = self._characters = 0.0  # of all parsing so far

    async def answer(self, asked: ParseRequest, is_abandoned: Callable[[], Awaitable[bool]]) -> bytes | None:
        """The body of the response, or None if the client left before the last turn."""
        loop = asyncio.get_running_loop()
        graphs: list[bytes] = []
        for turn in turns_of(asked.sentences):
            if graphs and await is_abandoned():
                return None
            if len(asked.sentences) == 1 and self._is_quick(asked.sentences[0]):
                # Requests that came together are read, parsed and answered together, with warm CPU caches.
                await asyncio.sleep(0)
                graphs += self._take_turn(asked, turn)
                await asyncio.sleep(0)
            else:
                graphs += await loop.run_in_executor(self._thread, self._take_turn, asked, turn)
        return b'{"graphs":[%b]}' % b",".join(graphs)

    def _is_quick(self, sentence: str) -> bool:
        """Whether to parse it on the event loop: for a short sentence, the hand-over costs as much."""
        if self._characters < _CHARACTERS_TO_KNOW_THE_SPEED:
            return False
        return len(sentence) * self._seconds / self._characters < _QUICK_SECONDS

    def _take_turn(self, asked: ParseRequest, turn: range) -> list[bytes]:
        """Graphs are encoded here, so that a large answer never holds up the event loop."""
        sentences = [composed(asked.sentences[index]) for index in turn]
        graphs = []
        start = time.perf_counter()
        for index, sentence, parse in zip(turn, sentences, self._parser.parse_batch(sentences), strict=True):
            record = parse_as_json(parse, str(index + 1), sentence)
            if asked.svg:
                record["svg"] = to_svg(parse.graph)
            graphs.append(json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode())
            self._metrics.sentences.inc()
            if parse.failure is not None:
                self._metrics.fallbacks.inc()
        self._seconds += time.perf_counter() - start
        self._characters += sum(map(len, sentences))
        return graphs
