import gc
import tracemalloc

from amrbatch.amr.remembering import remembered
from amrbatch.job.loading import load_parser


def test_short_arguments_are_worked_out_once_and_long_ones_each_time():
    asked = []
    ask = remembered(8)(lambda *arguments: asked.append(arguments) or len(asked))
    short, long = ("word", None), (3, ("core", (("x" * 1000,),)))
    assert [ask(*each) for each in (short, long, short, long)] == [1, 2, 1, 3]


def test_the_shipped_parser_keeps_nothing_of_very_long_words():
    parser, letters = load_parser(), 5_000

    def parse(starts):
        words = [start * letters for start in starts]
        parses = parser.parse_batch([f"I saw {word}s and Mr {word.title()} there." for word in words])
        assert not any(each.failure for each in parses)

    parse("abc")
    tracemalloc.start()
    try:
        parse("defghijklmnopqrstuvwxyz")
        gc.collect()
        kept = max(trace.size for trace in tracemalloc.take_snapshot().traces)
    finally:
        tracemalloc.stop()
    assert kept < letters
