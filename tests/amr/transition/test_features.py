import pytest

from amrbatch.amr.transition.demonstration import aligned
from amrbatch.amr.transition.features import Features
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from tests.sentences import RECORDS, example, task_for

HYPHENS = aligned(
    example(
        "anti-war|ADJ|2|amod by-law|NOUN|3|nsubj be|VERB|4|csubj ends|VERB|0|root|end",
        "(e / end-01 :ARG1 (b / by-law :mod (a / anti-war)))",
    )
)
CLUSTERS = {record["words"][index].text.lower(): "0110100101" * 3 for record in RECORDS for index in range(4)}


def states(record, task):
    episode = task.episode(record)
    state = State(episode)
    while not state.is_final():
        yield episode.explain(state, state.expert()), state
        state.apply(state.expert())


def shared_features(record, kind, sigma, beta=None):
    for move, state in states(record, task_for([record], clusters=CLUSTERS)):
        if (move.kind, move.sigma.label, move.beta and move.beta.label) == (kind, sigma, beta):
            return {(name, values) for owner, name, values in state.features() if owner < 0}
    raise AssertionError("the expert never comes to that state")


def feature(name, *texts):
    return name, tuple(map(hash_text, texts))


def test_every_template_fires_somewhere():
    records = [*RECORDS, HYPHENS]
    task = task_for(records, clusters=CLUSTERS)
    fired = {
        name for record in records for _, state in states(record, task) for _, name, _ in state.features()
    }
    assert fired == set(expand(FEATURE_SETS))


def test_features_of_an_edge():
    assert shared_features(RECORDS[0], "NextEdge", "bolster", "center") >= {
        feature("s0.lemma", "bolster"),
        feature("s0.pos+b0.lemma", "VERB", "center"),
        feature("s0.lemma+b0.dl", "bolster", "nsubj"),
        feature("s0.lemma+child.pos", "bolster", "NOUN"),
        feature("child.label", "defend-01"),
        feature("deleted.lemma", "will"),
        feature("b0.brown4", "0110"),
        feature("b0.brown20", "01101001010110100101"),
        feature("s0.aux+s0.pos", "will", "VERB"),
    }


def test_a_deleted_preposition_still_speaks_for_its_head_and_for_what_was_inserted_above_that():
    found = shared_features(RECORDS[2], "NextEdge", "visit", "date-entity")
    assert {feature("b0.site_marker", "on"), feature("b0.lemma", "date-entity")} <= found


def test_spelling_features():
    assert shared_features(HYPHENS, "NextNode", "anti-war") >= {
        feature("s0.prefix", "anti"),
        feature("s0.suffix", "war"),
        feature("s0.negation", "yes"),
    }
    assert feature("s0.comparator", "yes") in shared_features(RECORDS[0], "NextNode", "center")


def test_with_the_papers_templates_only_reattach_has_features_of_its_own():
    task = task_for(RECORDS, features=["paper"])
    episode = task.episode(RECORDS[1])
    state, kinds = State(episode), set()
    while not state.is_final():
        legal = state.legal()
        kinds |= {episode.explain(state, legal[owner]).kind for owner, _, _ in state.features() if owner >= 0}
        state.apply(state.expert())
    assert kinds == {"Reattach"}


@pytest.mark.parametrize("name", ["s0.colour", "k.lemma+child.lemma", "+".join(["s0.lemma"] * 6)])
def test_a_template_that_cannot_be_made_is_named_in_the_error(name):
    with pytest.raises(ValueError, match="feature template"):
        Features([name])
