"""From an aligned graph to fragments and back, and the fragments that the rules offer for unseen words."""

import pytest

from amrbatch.amr.align.rules import align_by_rules
from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.frames import read_frames
from amrbatch.amr.concepts.gold import gold_of
from amrbatch.amr.concepts.lexicon import learn_lexicon
from amrbatch.amr.concepts.lookup import Lookup
from amrbatch.amr.concepts.oracle import gold_arcs, gold_segments
from amrbatch.amr.concepts.pieces import shape
from amrbatch.amr.concepts.regular import regular
from amrbatch.amr.concepts.roles import Roles, learn_roles
from amrbatch.amr.notation import from_penman, to_penman
from amrbatch.amr.preprocess import with_separators
from amrbatch.amr.smatch import score_pair
from amrbatch.job.loading import load_annotator

ROLESET = """<frameset><predicate lemma="decide"><roleset id="decide.01">
<aliases><alias pos="n">decision</alias></aliases><roles><role n="0"/><role n="1"/></roles>
</roleset></predicate></frameset>"""


@pytest.fixture(scope="module")
def words_of():
    annotator = load_annotator()
    return lambda text: with_separators(next(iter(annotator.annotate([text]))))


def fragments(words, penman):
    graph = from_penman(penman)
    return regular(gold_of(graph, words, align_by_rules(graph, words)), words)


def rebuilt(words, gold):
    roles = Roles(learn_roles([gold], {}), {})
    segments = gold_segments(words, gold)
    arcs = gold_arcs(segments, words, gold, roles)
    return assemble(words, [segment[2:] for segment in segments], arcs, roles.names).graph


def test_each_mention_of_a_pronoun_is_a_fragment_and_all_are_one_node(words_of):
    penman = "(s / say-01 :ARG0 (h / he) :ARG1 (l / lose-02 :ARG0 h :ARG1 (k / key :poss h)))"
    words = words_of("He said he lost his key.")
    gold = fragments(words, penman)
    assert [span.start for span in gold.spans if span.spec == ("he", ())] == [0, 2, 4]
    assert score_pair(rebuilt(words, gold), from_penman(penman)).f1 == 1


def test_a_command_gets_its_you(words_of):
    chosen = [(0, ("open-01", shape("0 mode =imperative"))), (2, ("door", ()))]
    graph = assemble(words_of("Open the door."), chosen, [(0, 1, 0), (1, 2, 1)], ["TOP", "ARG1"]).graph
    wanted = "(o / open-01 :mode imperative :ARG0 (y / you) :ARG1 (d / door))"
    assert score_pair(graph, from_penman(wanted)).f1 == 1


def test_a_name_is_learned_without_its_capitals_and_written_with_them(words_of):
    words = words_of("McAfee sleeps.")
    gold = fragments(words, '(s / sleep-01 :ARG0 (p / person :name (n / name :op1 "mcafee")))')
    assert gold.spans[0].spec[0] == "@mcafee"
    assert '"McAfee"' in to_penman(rebuilt(words, gold))


@pytest.mark.parametrize(
    ("text", "core", "others"),
    [
        ("The decision was late.", "decide-01", ""),
        ("It is undecided.", "decide-01", "0 polarity =-"),
        ("It costs $5.", "dollar", "0 unit-of monetary-quantity"),
        ("It is 3 centimetres long.", "centimeter", "0 unit-of distance-quantity"),
        ("Sales fell 5%.", "percentage-entity", ""),
        ("She came third.", "=3", "0 value-of ordinal-entity"),
        ("It opened in March 1998.", "=1998", "0 year-of date-entity"),
        ("It opened in March 1998.", "=3", "0 month-of date-entity"),
        ("See https://example.org/a today.", '="https://example.org/a"', "0 value-of url-entity"),
        ("I met Mary Smith.", "@mary smith", "0 name-of person"),
    ],
)
def test_the_rules_offer_fragments_for_words_that_training_never_showed(
    words_of, tmp_path, text, core, others
):
    (tmp_path / "decide.xml").write_text(ROLESET)
    lookup = Lookup({"lexicon": learn_lexicon([]), "frames": read_frames([], [tmp_path / "decide.xml"])})
    assert (core, shape(others)) in {spec for each in lookup.options(words_of(text)) for spec in each.specs}


def test_a_number_is_never_offered_as_another(words_of):
    words = words_of("I have 30 cats.")
    gold = fragments(words, "(h / have-03 :ARG0 (i / i) :ARG1 (c / cat :quant 30))")
    spans = [span._replace(spec=("=300", ())) if span.spec[0] == "=30" else span for span in gold.spans]
    lexicon = learn_lexicon([(0, words, gold._replace(spans=spans))])
    offered = Lookup({"lexicon": lexicon, "frames": read_frames([], [])}).options(words)[2].specs
    assert {core for core, _ in offered} == {"", "=30"}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("A coal-fired x-ray by Hewlett-Packard", "A coal fired x-ray by Hewlett-Packard"),
        ("twenty-five dogs", "25 dogs"),
        ("do you like tea", "do you like tea ?"),
        ("what did he say", "what did he say ?"),
        ("do not go", "do not go"),
        ("Is it <i>red</i>?", "Is it red ?"),
    ],
)
def test_the_words_that_fragments_stand_on(words_of, text, wanted):
    assert [word.text for word in words_of(text)] == wanted.split()


def test_a_malformed_frame_file_gets_a_warning_unless_propbank_released_it_so(tmp_path, caplog):
    for name in ("check.xml", "mine.xml"):
        (tmp_path / name).write_text("<frameset>")
    assert read_frames([], sorted(tmp_path.iterdir()))["roles"] == {}
    [warning] = caplog.messages
    assert "mine.xml is not well-formed XML" in warning
