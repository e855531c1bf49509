"""The candidate fragments that start at one word, each with the row of hashes that a `Lattice` reads."""

from libc.stdint cimport uint32_t

from amrbatch.learn.hashing cimport hash_text
from amrbatch.sdp.nodes cimport OWN_SIZE

from collections import namedtuple
from functools import lru_cache

from amrbatch.amr.concepts.pieces import NOTHING, general, kind_of
from amrbatch.amr.remembering import remembered
Options = namedtuple("Options", ["specs", "rows"], module=__name__)

cdef int MOST_SEEN = 10
cdef double LEAST_SHARE = 0.004

# A candidate's share of its word's sightings: by eighths, and whether it was seen once; or, if it never was,
# whether its core was.
cdef tuple SHARES = tuple([(f"{eighths} False", f"{eighths} True") for eighths in range(9)])
cdef tuple NO_SHARES = ("none False", "none True")


cdef struct Row:  # a span, and then `nodes.OWN_TRAITS`
    uint32_t length, head
    uint32_t concept, kind, place, fragment, frame, core
    uint32_t source, share, count, extent


assert sizeof(Row) == 4 * (2 + OWN_SIZE)


@remembered(1 << 14)
def _of_core(str core):
    """Its kind, what features know of it, and its sense."""
    kind = kind_of(core) if core else ""
    return kind, general(core) if core else "", core[len(core) - 3:] if kind == "frame" else kind


_text_of_shape = lru_cache(1 << 12)(str)
cdef bytes filled(Row* row, spec, str source, str share):
    cdef str kind, core, sense, others = _text_of_shape(spec[1])
    kind, core, sense = _of_core(spec[0])
    row.concept, row.fragment = hash_text(f"{core} {others}"), hash_text(f"{kind} {others}")
    row.kind, row.place, row.frame = hash_text(kind), hash_text(others), hash_text(sense)
    row.core, row.source, row.share = hash_text(core), hash_text(source), hash_text(share)
    return (<char*>row)[:sizeof(Row)]


cdef Row blank(int length, int head, str extent, str sightings) except *:
    cdef Row row
    row.length, row.head = length, head
    row.count, row.extent = hash_text(sightings), hash_text(f"{min(length, 4)}{extent}")
    return row


def row_of(spec, evidence, int length=1, int head=0, str extent=""):
    """`evidence` is the candidate's source, its share of the word's sightings, and their number."""
    source, share, sightings = evidence
    cdef Row row = blank(length, head, extent, sightings)
    return filled(&row, spec, source, share)


def options_of(seen, guesses, int length=1, int head=0, str extent=""):
    """Without an `extent`, which only names have, all that was seen is a candidate too."""
    cdef dict counts = dict(seen), rules = {}
    total = sum([count for _, count in seen])
    for rule, spec in guesses:
        rules.setdefault(spec, rule)
    for spec, count in seen[:MOST_SEEN] if length > 1 or not extent else ():
        if spec != NOTHING and count >= LEAST_SHARE * total:
            rules.setdefault(spec, "seen")
    cdef set cores = {core for core, _ in counts}
    cdef Row row = blank(length, head, extent, str(min(total.bit_length(), 6)))
    cdef list rows = []
    for spec, rule in rules.items():
        count = counts.get(spec, 0)
        share = SHARES[8 * count // total][count == 1] if count else NO_SHARES[spec[0] in cores]
        rows.append(filled(&row, spec, rule, share))
    return Options(tuple(rules), b"".join(rows))
