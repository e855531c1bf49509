from collections import Counter

import pytest

from amrbatch.amr.joint.components import FAR, WINDOW
from amrbatch.sdp.structures import TOP
from tests.amr.joint.toys import (
    ARG0,
    ARG1,
    CONSTANT,
    CORE,
    FRAME,
    MOD,
    NOUN,
    ROLES,
    TIME,
    Candidate,
    Port,
    Toy,
    components,
    weights_between,
)

WIDE = 4000
ATTRACTIVE, REPELLENT = weights_between(1, 2), weights_between(-2, -1)


class Exhaustive:
    """The paper's actions, with no beam and no bookkeeping: a graph is a path and a list of arcs."""

    def __init__(self, toy, weights):
        self.toy, self.edges = toy, toy.edges(weights)

    def paths(self, start=0):
        if start == self.toy.length:
            return [[]]
        starting = [(number, each) for number, each in enumerate(self.toy.candidates) if each.start == start]
        return [[number, *rest] for number, each in starting for rest in self.paths(each.end)]

    def is_legal(self, arcs, source, target, label):
        above, below = self.toy.ports[source], self.toy.ports[target]
        children = [role for parent, _, role in arcs if parent == source]
        parents = sum(child == target for _, child, _ in arcs)
        return (
            label in above.outgoing
            and label in below.incoming
            and len(children) < 7
            and parents < (4 if below.outgoing else 1)
            and not (label in CORE and label in children)
            and not any({source, target} == set(arc[:2]) for arc in arcs)
        )

    def with_best(self, arcs, sources, targets):
        every = [(source, target, label) for source in sources for target in targets for label in ROLES]
        legal = [arc for arc in every if self.is_legal(arcs, *arc)]
        return [*arcs, max(legal, key=lambda arc: self.edges(*arc))] if legal else None

    def actions(self, arcs, own, component, may_shift):
        left, right = self.with_best(arcs, own, component), self.with_best(arcs, component, own)
        both = left and self.with_best(left, component, own)
        joined = [each for each in (left, right, both) if each]
        return joined + [arcs] * (may_shift or not joined)

    def graphs(self, path, *, is_closed):
        ports = [self.toy.ports_of(candidate) for candidate in path]
        heads = [place for place, own in enumerate(ports) if own and self.toy.ports[own[0]].outgoing]
        last = max(heads, default=0) if is_closed else len(path)
        graphs = [[]]
        for place, own in enumerate(ports):
            before, graphs = graphs, []
            for arcs in before:
                grown = [arcs]
                for component in reversed(components(ports[:place], arcs)):
                    grown = [new for old in grown for new in self.actions(old, own, component, place < last)]
                graphs += grown
        return graphs

    def whole_graphs(self):
        for path in self.paths():
            ports = [port for candidate in path for port in self.toy.ports_of(candidate)]
            tops = [[(0, port, TOP)] for port in ports if TOP in self.toy.ports[port].incoming]
            for arcs in self.graphs(path, is_closed=True):
                yield from ((path, arcs + top) for top in tops or [[]])


def in_order(graphs):
    return sorted((path, sorted(arcs)) for path, arcs in graphs)


@pytest.mark.parametrize("seed", range(20))
def test_a_very_wide_beam_equals_exhaustive_search(seed):
    toy, weights = Toy.at_random(seed, 4), weights_between(-1, 1, seed)
    exhaustive, score, search = Exhaustive(toy, weights), toy.scorer(weights), toy.search(weights, WIDE)
    partial = [
        (path, arcs) for path in exhaustive.paths() for arcs in exhaustive.graphs(path, is_closed=False)
    ]
    assert in_order(search.beam(4)) == in_order(partial)
    best = max(exhaustive.whole_graphs(), key=lambda graph: score(*graph))
    assert in_order([search.result()]) == in_order([best])
    assert search.score == pytest.approx(score(*best), abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_a_wide_beam_leaves_a_core_role_for_a_constant_after_the_last_concept(seed):
    toy = Toy.of_ports([NOUN, FRAME, Port((), CORE), None, Port((), CORE)])
    weights = weights_between(-1, 1, seed)
    best = max(toy.scorer(weights)(*graph) for graph in Exhaustive(toy, weights).whole_graphs())
    assert toy.search(weights, WIDE).score == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("beam", [1, 2, 4, 16])
def test_a_narrow_beam_keeps_its_size_and_order_and_scores_what_it_builds(beam):
    for seed in range(10):
        toy, weights = Toy.at_random(seed, 12), weights_between(-1, 1, seed)
        search, score = toy.search(weights, beam), toy.scorer(weights)
        scores = [score(*graph) for graph in search.beam(12)]
        assert len(scores) == beam
        assert scores == pytest.approx(sorted(scores, reverse=True), abs=1e-4)
        assert search.score == pytest.approx(score(*search.result()), abs=1e-4)


def edges_of(ports, weights, beam=4):
    return [arc for arc in Toy.of_ports(ports).search(weights, beam).result()[1] if arc[0]]


@pytest.mark.parametrize("head", [0, 5, 10])
def test_a_node_has_at_most_seven_children(head):
    ports = [CONSTANT] * head + [NOUN] + [CONSTANT] * (10 - head)
    assert [source for source, _, _ in edges_of(ports, ATTRACTIVE)] == [head + 1] * 7


@pytest.mark.parametrize("child", [0, 3, 6])
@pytest.mark.parametrize(("outgoing", "most"), [((TIME,), 4), ((), 1)])
def test_a_concept_has_at_most_four_parents_and_a_constant_one(child, outgoing, most):
    parent = Port((MOD,), (TOP,))
    ports = [parent] * child + [Port(outgoing, (MOD,))] + [parent] * (6 - child)
    assert [target for _, target, _ in edges_of(ports, ATTRACTIVE)] == [child + 1] * most


@pytest.mark.parametrize("head", [0, 2, 4])
def test_no_core_role_comes_twice(head):
    ports = [CONSTANT] * head + [Port(CORE, (TOP,))] + [CONSTANT] * (4 - head)
    assert sorted(label for _, _, label in edges_of(ports, ATTRACTIVE)) == [ARG0, ARG1]


def test_the_limits_hold_together_in_long_sentences():
    for seed in range(5):
        toy = Toy.at_random(seed, 3 * WINDOW)
        arcs = [arc for arc in toy.search(weights_between(-0.5, 1, seed), 4).result()[1] if arc[0]]
        assert max(Counter(source for source, _, _ in arcs).values()) <= 7
        assert max(Counter(target for _, target, _ in arcs).values()) <= 4
        assert max(Counter((source, label) for source, _, label in arcs if label in CORE).values()) == 1
        assert len({frozenset(arc[:2]) for arc in arcs}) == len(arcs)
        assert all(label in toy.ports[source].outgoing for source, _, label in arcs)


@pytest.mark.parametrize("ending", [[], [None, None], [CONSTANT], [CONSTANT, None, CONSTANT]])
@pytest.mark.parametrize("beam", [1, 4])
def test_the_last_fragment_may_not_shift_however_bad_its_edges(ending, beam):
    ports = [NOUN, CONSTANT, None, FRAME, NOUN, FRAME, *ending]
    count = sum(port is not None for port in ports)
    arcs = edges_of(ports, REPELLENT, beam)
    assert len(components([[port] for port in range(1, count + 1)], arcs)) == 1
    assert len(arcs) == count - 1
    assert Toy.of_ports(ports).search(REPELLENT, beam).beam(len(ports))[0][1] == []


def test_both_arcs_at_once_give_a_reentrancy():
    boy, want, go = Port((TIME,), (ARG0,)), Port(CORE, (TOP,)), Port((ARG0,), (ARG1,))
    assert sorted(edges_of([boy, want, go], ATTRACTIVE)) == [(2, 1, ARG0), (2, 3, ARG1), (3, 1, ARG0)]


@pytest.mark.parametrize(("between", "is_reached"), [(WINDOW - 1, True), (WINDOW, False)])
def test_an_edge_reaches_back_as_far_as_the_window(between, is_reached):
    link = Port((MOD,), (MOD,))
    ports = [Port((MOD,), (TIME,)), *[link] * between, Port((TIME,), (TOP,))]
    assert ((len(ports), 1, TIME) in edges_of(ports, ATTRACTIVE)) == is_reached


@pytest.mark.parametrize(("apart", "is_reached"), [(FAR - 2, True), (FAR, False)])
def test_so_many_components_stay_in_reach_behind_the_window(apart, is_reached):
    link, island = Port((MOD,), (MOD,)), Port((), ())
    ports = [Port((), (TIME,)), *[island] * apart, *[link] * (3 * WINDOW), Port((TIME,), (TOP,))]
    assert ((len(ports), 1, TIME) in edges_of(ports, ATTRACTIVE)) == is_reached


def test_a_word_competes_as_a_function_word():
    toy = Toy([Candidate(0, 1, ()), Candidate(0, 1, (NOUN,))])
    assert toy.search(REPELLENT, 4).result() == ([0], [])
    assert toy.search(ATTRACTIVE, 4).result() == ([1], [(0, 1, TOP)])
