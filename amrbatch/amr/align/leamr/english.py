"""What LEAMR's rules know of English, beyond what they share with the rule aligner."""

from amrbatch.amr.align.english import NEGATIONS, TRIGGERS, table
from amrbatch.amr.align.english import PRONOUN_OF as USUAL_PRONOUNS

# Concepts without their sense, each with spans that can evoke it (appendix C.1, step 5).
_MORE_TRIGGERS = table("""
    and: additionally as_well as_well_as along_with together_with furthermore besides in_addition
    contrast: on_the_other_hand in_contrast by_contrast on_the_contrary conversely instead only nevertheless
    have-concession: even_though even_if even_so in_spite_of nonetheless anyway all_the_same
    have-condition: as_long_as so_long_as provided in_case
    have-purpose: in_order_to so_as_to so_that for to
    cause: because_of due_to thanks_to owing_to as_a_result so_that on_account_of consequence
        reason accordingly
    obligate: have_to got_to
    recommend: had_better better
    possible: possibly impossible unable ability
    capable: unable ability
    include: out_of amongst
    instead-of: instead_of rather_than in_place_of
    except: except_for apart_from other_than but save
    exemplify: for_example for_instance such_as e.g. example like
    mean: that_is i.e. namely
    resemble: as_if as_though
    say: according_to
    rate-entity: daily weekly monthly yearly annual annually hourly
    day: daily
    week: weekly
    month: monthly
    year: yearly annual annually yr
    hour: hourly
    minute: min
    second: s sec
    have: 's with of
    have-part: have with
    be-located-at: at in on there here be
    be-from: from
    be-temporally-at: when at in on
    age: old
    equal: as same
    more: than
    less: fewer
    have-quant: amount number
    amr-unknown: how_many how_much whatever
    request-confirmation: ?
    interrogative: ? whether if
    thing: how whatever that which
    person: those whoever man
    location: wherever
    time: whenever
    manner: how
    so: how such what
    many: how_many
    before: prior previous previously prior_to
    now: ago
    between: from to
    relative-position: from away
    multiple: several
    product-of: times
    each: each_other one_another
    far: further farther
    good: well
    micromolar: μm µm um
    nanomolar: nm
    millimolar: mm
    microgram: μg µg
    milligram: mg
    nanogram: ng
    figure: fig figs
    -: no_longer no_one nowhere lack absence neither nor no_more
""")

EVOKED: dict[str, list[str]] = {}
"""For a span, the concepts of which it is a trigger."""
for _triggers in (TRIGGERS, _MORE_TRIGGERS, {"-": NEGATIONS}):
    for _concept, _spans in _triggers.items():
        for _span in _spans:
            EVOKED.setdefault(_span, []).append(_concept)

# Expressions that act as one word, unless the graph has a concept for a part of them (appendix B).
_EXPRESSIONS = """
    according_to ahead_of along_with apart_from as_for as_if as_though as_long_as as_soon_as as_to as_well
    as_well_as aside_from away_from because_of by_means_of by_way_of close_to due_to even_if even_though
    except_for in_accordance_with in_addition_to in_case in_case_of in_front_of in_order_to in_order_that
    in_place_of in_regard_to in_spite_of in_terms_of inside_of instead_of next_to off_of on_account_of
    on_behalf_of on_top_of other_than out_of outside_of owing_to prior_to rather_than regardless_of so_as_to
    so_that such_as thanks_to together_with up_to with_regard_to with_respect_to
    a_bit a_few a_little a_lot all_right at_all at_first at_last at_least at_once each_other no_one of_course
    one_another
"""
EXPRESSIONS = frozenset(expression.replace("_", " ") for expression in _EXPRESSIONS.split())

PARTICLES = frozenset({"up", "out", "off", "down", "away", "back"})
# Verbs that do not have their meaning without their preposition.
PREPOSITIONAL_VERBS = table("""
    about: care
    after: look
    at: look
    for: look wait care search
    into: look run
    of: think consist
    on: depend rely count
    to: belong listen refer
    with: deal cope
""")

PRONOUN_OF = USUAL_PRONOUNS | {"thou": "you", "thee": "you", "'em": "they"}
POSSESSIVES = frozenset({"my", "your", "his", "her", "its", "our", "their", "whose"})

HYPHENS = frozenset({"-", "@-@", "‐", "‑"})
CURRENCIES = frozenset("$€£¥")
DATE_ROLES = frozenset(
    {"day", "month", "year", "weekday", "time", "dayperiod", "season", "decade", "century", "era", "timezone"}
    | {"quarter", "year2", "calendar"}
)
DECADES = {
    word: 10 * tens
    for tens, word in enumerate(
        ["twenties", "thirties", "forties", "fifties", "sixties", "seventies", "eighties", "nineties"], 2
    )
}
CLOCK_WORDS = frozenset({"o'clock", "am", "pm", "a.m.", "p.m."})
DAY_PERIODS = ("in the morning", "in the afternoon", "in the evening", "at night")

# The punctuation that stands for a concept where no word does, the likeliest first.
SEPARATORS = table("""
    multi-sentence: . ! ? ; ... -- — : - ,
    and: ; , -- — : . ! ... / -
    or: / ,
    contrast: ; , -- —
    mean: : ( -- — , -
    cause: : ; -- — ,
""")
