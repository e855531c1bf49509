"""What a choice of fragments costs against the gold ones, and the gold edges that it leaves within reach."""

import struct
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

from amrbatch.amr.concepts.gold import Gold, GoldSpan, head_of
from amrbatch.amr.concepts.lattice import ROW_BYTES
from amrbatch.amr.concepts.options import Options
from amrbatch.amr.concepts.pieces import Spec, general, piece_of, triples_of
from amrbatch.amr.concepts.roles import Roles
from amrbatch.amr.word import Word
from amrbatch.sdp.structures import TOP

Segment = tuple[int, int, int, Spec]  # its start, its end, its head word and its fragment

_EDGES = 1.5  # what a fragment's edges to others are worth, in triples
_NODE = 0.75  # a node with the wrong label still has its edges, so it is better than none
_CUT = 0.1  # for a span that is not the gold one


def segments_of(options: Sequence[Options]) -> list[Segment]:
    """Of all candidates, in the order in which a `Lattice` numbers them."""
    return [
        (start, start + length, start + head, spec)
        for start, (specs, rows) in enumerate(options)
        for place, spec in enumerate(specs)
        for length, head in [struct.unpack_from("<2I", rows, place * ROW_BYTES)]
    ]


def costs_of(segments: Sequence[Segment], words: Sequence[Word], gold: Gold) -> list[float]:
    """In triples, wrong or missed. A gold fragment is owed by the segment that has its head word."""
    owed = {head_of(words, span.start, span.end): span for span in gold.spans}
    costs = []
    for (start, end), candidates in groupby(segments, itemgetter(0, 1)):
        spans = [owed[word] for word in range(start, end) if word in owed]
        wanted = frozenset().union(*(triples_of(span.spec) for span in spans))
        size = sum(len(span.nodes) for span in spans)
        cut = _CUT * any((span.start, span.end) != (start, end) for span in spans)
        for *_, spec in candidates:
            cost = len(triples_of(spec) ^ wanted) + _EDGES * abs(len(spans) - bool(spec[0]))
            costs.append(cost + _NODE * abs(size - bool(spec[0]) - len(spec[1])) + cut)
    return costs


def gold_segments(words: Sequence[Word], gold: Gold) -> list[Segment]:
    return [(start, end, head_of(words, start, end), spec) for start, end, spec, _ in gold.spans]


def gold_arcs(
    segments: Sequence[Segment], words: Sequence[Word], gold: Gold, roles: Roles
) -> list[tuple[int, int, int]]:
    """Between the ports of these segments, which count from 1. The top is an arc from 0."""
    port_of: dict[int, int] = {}
    owner: dict[int, int] = {}
    first = 1
    for start, end, _, spec in segments:
        ports = piece_of(spec).ports
        owner |= dict.fromkeys(range(first, first + len(ports)), start)
        for span in gold.spans:
            if start <= head_of(words, span.start, span.end) < end and ports:
                port_of |= {node: first + place for node, place in _matched(span, spec).items()}
        first += len(ports)
    arcs = {(0, port_of[0]): TOP} if 0 in port_of else {}
    for source, role, target in gold.edges:
        is_kept = source in port_of and target in port_of and role in roles.numbers
        if is_kept and owner[port_of[source]] != owner[port_of[target]]:
            arcs.setdefault((port_of[source], port_of[target]), roles.numbers[role])
    return [(*ends, label) for ends, label in sorted(arcs.items())]


def _matched(span: GoldSpan, spec: Spec) -> dict[int, int]:
    """For each gold node, the place among the ports of the one with its label, or else with its position."""
    piece, wanted = piece_of(spec), piece_of(span.spec)
    if spec == span.spec:
        return {span.nodes[port]: place for place, port in enumerate(piece.ports)}
    places = {general(piece.labels[port]): place for place, port in enumerate(piece.ports)}
    outermost = piece.ports.index(piece.outermost)
    return {
        span.nodes[port]: places.get(
            general(wanted.labels[port]), outermost if port == wanted.outermost else 0
        )
        for port in wanted.ports
    }
