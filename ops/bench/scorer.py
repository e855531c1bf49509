"""Time Smatch's matching against the `smatch` package, side by side, on the same pairs.

    python ops/bench/scorer.py SYSTEM GOLD [--runs 5] [--shift N] [--limit N]

Reading is left out on both sides. `smatch` is also handed its triples ready made, while amrbatch's time
includes drawing them from the graphs.
"""

import argparse
import statistics
import time
from collections.abc import Callable

import amr
import smatch

from amrbatch.amr.corpus import read_corpus
from amrbatch.amr.graph import Graph
from amrbatch.amr.notation import to_penman
from amrbatch.amr.smatch import score_corpus


def reference_triples(graph: Graph, prefix: str) -> tuple[list, list, list]:
    parsed = amr.AMR.parse_AMR_line(" ".join(to_penman(graph).split("\n")))
    parsed.rename_node(prefix)
    return parsed.get_triples()


def reference_matches(pairs: list[tuple[tuple, tuple]]) -> int:
    matches = 0
    for system, gold in pairs:
        smatch.match_triple_dict.clear()
        matches += smatch.get_best_match(*system, *gold, "a", "b")[1]
    return matches


def timed(work: Callable[[], int]) -> tuple[float, int]:
    start = time.process_time()
    matches = work()
    return time.process_time() - start, matches


def report(name: str, runs: list[tuple[float, int]], pairs: int) -> float:
    seconds = statistics.median(seconds for seconds, _ in runs)
    matches = sorted({matches for _, matches in runs})
    print(
        f"{name:9}{seconds:9.3f} s{pairs / seconds:10.1f} pairs/s   matches: {', '.join(map(str, matches))}"
    )
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("system")
    parser.add_argument("gold")
    parser.add_argument("--runs", type=int, default=5, help="the median of this many is reported")
    parser.add_argument("--shift", type=int, default=0, help="pair system graph i + N with gold graph i")
    parser.add_argument("--limit", type=int, help="use only the first N pairs")
    options = parser.parse_args()

    systems = [entry.graph for entry in read_corpus(options.system).entries]
    systems = (systems[options.shift :] + systems[: options.shift])[: options.limit]
    golds = [entry.graph for entry in read_corpus(options.gold).entries][: options.limit]
    pairs = [
        (reference_triples(system, "a"), reference_triples(gold, "b"))
        for system, gold in zip(systems, golds, strict=True)
    ]
    theirs, ours = [], []
    for _ in range(options.runs):
        theirs.append(timed(lambda: reference_matches(pairs)))
        ours.append(timed(lambda: score_corpus(systems, golds, wiki=True).matches))
    print(f"{len(pairs)} pairs, CPU time, median of {options.runs}")
    ratio = report("smatch", theirs, len(pairs)) / report("amrbatch", ours, len(pairs))
    print(f"amrbatch is {ratio:.0f} times as fast")


if __name__ == "__main__":
    main()
