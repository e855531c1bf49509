"""Smatch's matching against the `smatch` package, on the shipped model's parses of Bio dev.

Reading is left out on both sides, and so is drawing the triples from the graphs.
"""

from collections.abc import Iterator

import amr
import smatch

from amrbatch.amr.graph import Graph, without_wiki
from amrbatch.amr.notation import to_penman
from amrbatch.amr.smatch import score_corpus, score_triples, total
from amrbatch.amr.splits import read_named
from amrbatch.amr.triples import triples
from amrbatch.job.loading import load_parser
from ops.bench.comparing import Comparison, side_by_side
from ops.bench.measuring import median_rate, rate

Triples = tuple[list, list, list]  # concepts, attributes and relations


def compare(rounds: int) -> Iterator[Comparison | str]:
    entries = read_named("bio")["dev"].entries
    systems = [parse.graph for parse in load_parser().parse_batch([entry.sentence for entry in entries])]
    pairs = [(system, without_wiki(entry.graph)) for system, entry in zip(systems, entries, strict=True)]
    our_pairs = [(triples(system), triples(gold)) for system, gold in pairs]
    their_pairs = [(their_triples(system, "a"), their_triples(gold, "b")) for system, gold in pairs]
    our_totals: list[int] = []
    their_totals: list[int] = []

    def ours() -> None:
        our_totals.append(total(score_triples(*pair) for pair in our_pairs).matches)

    def theirs() -> None:
        their_totals.append(sum(their_matches(*pair) for pair in their_pairs))

    rounds = (rounds + 1) // 2  # the peer takes half a minute for each
    measured = side_by_side(lambda: rate(len(pairs), ours), lambda: rate(len(pairs), theirs), rounds)
    yield Comparison("Smatch's matching, one core", "`smatch`", "pairs/s", measured, must_reach=100, aim=300)
    whole = median_rate(len(pairs), lambda: score_corpus(*zip(*pairs, strict=True)), rounds)
    yield (
        f"In the {len(pairs)} pairs amrbatch matches {our_totals[0]:,} triples, and `smatch` from"
        f" {min(their_totals):,} to {max(their_totals):,}. With the drawing of triples from the graphs,"
        f" amrbatch does {whole:,.0f} pairs/s."
    )


def their_triples(graph: Graph, prefix: str) -> Triples:
    parsed = amr.AMR.parse_AMR_line(" ".join(to_penman(graph).split("\n")))
    parsed.rename_node(prefix)
    return parsed.get_triples()


def their_matches(system: Triples, gold: Triples) -> int:
    smatch.match_triple_dict.clear()
    return smatch.get_best_match(*system, *gold, "a", "b")[1]
