from contextlib import closing
from itertools import count, islice

from amrbatch.amr.formats import Format
from amrbatch.amr.sources import Input
from amrbatch.worker import backlog
from amrbatch.worker.arrivals import BATCH_SENTENCES, Arrivals
from amrbatch.worker.parsing import BATCHES_AHEAD, ParseBatch, parse_in_order
from tests.worker.fatal_parser import FatalParser


def test_a_sentence_that_kills_workers_is_flagged_alone_and_the_reading_waits_for_it(monkeypatch):
    monkeypatch.setattr(backlog, "STRIKES", 1)
    numbers = count()
    endless = (Input(str(number), "die" if number == 5 else "live") for number in numbers)
    with closing(parse_in_order(ParseBatch(FatalParser(), Format()), Arrivals(endless), 2)) as parsed:
        _, pieces = next(parsed)
        assert next(numbers) <= 2 * BATCHES_AHEAD * BATCH_SENTENCES
        pieces += [piece for _, more in islice(parsed, 2) for piece in more]
    assert [int(piece.content.split()[2]) for piece in pieces] == list(range(3 * BATCH_SENTENCES))
    assert [place for place, piece in enumerate(pieces) if piece.failure] == [5]
    assert b"# ::fallback" in pieces[5].content
