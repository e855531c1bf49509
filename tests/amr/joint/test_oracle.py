import pytest

from amrbatch.amr.joint.components import WINDOW
from amrbatch.amr.joint.oracle import buildable
from amrbatch.amr.joint.task import FollowOracle
from amrbatch.amr.smatch import total
from amrbatch.sdp.structures import TOP
from tests.amr.joint.corpora import prepared
from tests.amr.joint.toys import ARG0, ARG1, CORE, MOD, Toy, weights_between


def lost(arcs):
    return set(arcs) - set(buildable(arcs, [1] * max(max(arc[:2]) for arc in arcs), CORE))


def test_a_reentrancy_by_control_is_kept():
    assert not lost([(0, 2, TOP), (2, 1, ARG0), (2, 3, ARG1), (3, 1, ARG0)])


def test_of_two_edges_into_one_component_the_shorter_is_kept():
    assert lost([(2, 1, MOD), (3, 1, ARG0), (3, 2, ARG1)]) == {(3, 1, ARG0)}
    assert not lost([(3, 1, ARG0), (3, 2, ARG1)])


def test_the_oracle_keeps_to_the_limits():
    assert lost([(1, child, MOD) for child in range(2, 10)]) == {(1, 9, MOD)}
    assert lost([(parent, 1, MOD) for parent in range(2, 7)]) == {(6, 1, MOD)}
    assert lost([(1, 2, ARG0), (1, 3, ARG0)]) == {(1, 3, ARG0)}
    assert len(lost([(1, 2, ARG0), (2, 1, MOD)])) == 1
    assert lost([(1, 1 + WINDOW, MOD), (1, 2 + WINDOW, MOD)]) == {(1, 2 + WINDOW, MOD)}


@pytest.mark.parametrize("seed", range(10))
def test_what_the_search_builds_the_oracle_keeps_whole(seed):
    toy = Toy.at_random(seed, 14)
    path, arcs = toy.search(weights_between(-1, 1.5, seed), 4).result()
    ports = [0, *(port for candidate in path for port in toy.ports_of(candidate))]
    arcs = [(ports.index(source), ports.index(target), label) for source, target, label in arcs]
    kept = buildable(arcs, [len(toy.ports_of(candidate)) for candidate in path], CORE)
    assert sorted(kept) == sorted(arcs)


def oracle_f(corpus):
    follow = FollowOracle(corpus.roles)
    return total(follow(index, record)["counts"] for index, record in enumerate(corpus.records)).f1


def test_the_oracle_rebuilds_the_starter_corpus(starter):
    assert oracle_f(starter) >= 0.98


def test_the_oracle_rebuilds_the_little_prince(data):
    assert 0.98 <= oracle_f(prepared("little-prince")) < 1
