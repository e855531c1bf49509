"""What the aligners know of English: words whose concept does not look like them."""

import re


def table(text: str) -> dict[str, tuple[str, ...]]:
    """Each row has a key, a colon and its words, and may run over lines. An underscore stands for a space."""
    rows = (row.split() for row in re.split(r"\n\s*(?=\S+:)", text.strip()))
    return {
        concept.removesuffix(":"): tuple(word.replace("_", " ") for word in words) for concept, *words in rows
    }


PRONOUNS = table("""
    i: i me my mine myself
    you: you your yours yourself yourselves
    he: he him his himself
    she: she her hers herself
    it: it its itself
    we: we us our ours ourselves
    they: they them their theirs themselves
    this: this these
    that: that those
""")
PRONOUN_OF = {form: concept for concept, forms in PRONOUNS.items() for form in forms}

NEGATIONS = ("not", "n't", "n’t", "no", "without", "non", "neither", "nor", "none", "cannot")
"""The words that `:polarity -` may stand for. "never" is among the TRIGGERS, since `ever` comes first."""

# Concepts without their sense, each with the words that can evoke it, the likeliest first.
TRIGGERS = table("""
    contrast: but however whereas yet while though although
    have-concession: although though but yet despite nevertheless however still
    have-condition: if unless otherwise
    possible: can could may might able perhaps maybe cannot
    obligate: must have need necessary shall
    recommend: should ought
    permit: may can allow let
    capable: able can
    likely: probably
    infer: must then so
    cause: because since so therefore thus hence consequently why for as due thanks make
    resemble: like as similar
    include: among of one
    have-manner: how way
    instead-of: instead rather
    rate-entity: per every each
    amr-unknown: what who whom whose which where how why when
    amr-choice: or
    truth-value: whether if
    and: & also plus nor moreover
    or: nor
    ever: never
    before: ago earlier
    after: later afterward afterwards
    percentage-entity: % percent
    dollar: $
    euro: €
    pound: £ lb lbs
    kilometer: km
    kilogram: kg
    meter: m metre
    centimeter: cm
    millimeter: mm
    milliliter: ml
    gram: g
    hour: h hr
    person: people who one someone anyone
    thing: what something
    location: where place
    time: when
    good: well better best
    bad: worse worst
    more: better worse
    most: best worst
    anything: nothing
    anyone: nobody anybody
    someone: somebody
    die: death dead
    live: life alive
    think: thought
    see: sight
    fly: flight
    sell: sale
    choose: choice
    lose: loss
    fear: afraid
    +: please
    -: never nothing nobody
    1: a an once
    2: twice both couple
    12: dozen
""")

NEGATIVE_PREFIXES = ("un", "in", "im", "il", "ir", "dis", "non-", "non", "anti-", "anti")

# An ending of a derived word, and what its source may end in instead.
SUFFIXES = table("""
    ily: y
    bly: ble
    ally: .
    ly: . e
    iness: y
    ness: .
    ier: y
    er: . e
    or: . e
    est: . e
    ist: . e
    ing: . e
    ied: y
    ed: . e
    ication: y
    ation: . e
    ition: . e
    ution: ve
    ssion: t
    sion: de d t
    ption: be ve
    ion: . e
    ment: .
    ance: . e
    ence: . e
    ant: . e
    ent: . e
    al: . e
    ive: . e
    able: . e
    ible: . e
    iful: y
    ful: .
    less: .
    ous: . e
    ity: . e
    ure: . e
    ry: er
    th: . e
    y: . e
    s: .
""")

DEMONYMS = table("""
    france: french
    spain: spanish
    netherlands: dutch
    switzerland: swiss
    denmark: danish
    poland: polish
    ireland: irish
    wales: welsh
    greece: greek
    norway: norwegian
    finland: finnish
    america: us u.s. usa
    states: us u.s. usa american
    kingdom: uk u.k. british
""")
