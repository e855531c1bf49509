"""The processor time of a parser in this process, from raw text to PENMAN."""

from collections.abc import Sequence
from itertools import cycle, islice

from amrbatch.amr.parser import Parser
from amrbatch.text.tokens import tokenise
from ops.bench.measuring import median_rate


def sentences_a_second(parser: Parser, texts: Sequence[str], repeats: int) -> float:
    """The parser remembers words between repeats, so this is for comparing it with itself."""

    def parse_all() -> None:
        for text in texts:
            parse = parser.parse(text)
            if parse.failure:
                raise SystemExit(f"a sentence got the fallback graph: {parse.failure}")
            parse.penman("1", text)

    return median_rate(len(texts), parse_all, repeats)


def microseconds_a_token(
    parser: Parser, sentences: Sequence[str], lengths: Sequence[int], count: int, repeats: int
) -> list[float]:
    """In sentences of each length. All are cut from the same `count` tokens: `sentences`, joined by "and"."""
    text = " , and ".join(sentence.rstrip(".?! ") for sentence in sentences)
    tokens = list(islice(cycle(text[start:end] for start, end in tokenise(text)), count))
    parser.parse_batch(sentences)  # or the first length alone would pay for words that are new
    times = []
    for length in lengths:
        texts = [" ".join(tokens[start : start + length]) for start in range(0, count, length)]
        times.append(1e6 * len(texts) / sentences_a_second(parser, texts, repeats) / count)
    return times
