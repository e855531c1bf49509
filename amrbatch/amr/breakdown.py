"""Scores for parts of the task, after Damonte, Cohen and Satta (2017). docs/scoring.md defines each.

>>> from amrbatch.amr.notation import from_penman
>>> parts = break_down(from_penman("(r / run-01 :polarity -)"), from_penman("(r / run-02)"))
>>> parts["no_senses"], parts["negation"]
(Score(matches=2, system=3, gold=2), Score(matches=0, system=1, gold=0))
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from amrbatch.amr.graph import Edge, Graph, directed, without_wiki
from amrbatch.amr.labels import plain, without_sense
from amrbatch.amr.smatch import Score, score_triples
from amrbatch.amr.triples import TOP, Triple, triples

Matcher = Callable[[Sequence[Triple], Sequence[Triple]], Score]

_CORE_ROLE = re.compile(r"arg\d+", re.IGNORECASE)


def break_down(
    system: Graph, gold: Graph, *, wiki: bool = False, match: Matcher = score_triples
) -> dict[str, Score]:
    """The score of one pair in each part."""
    ours, theirs = (_directed(graph if wiki else without_wiki(graph)) for graph in (system, gold))

    def by_counting(view: Callable[[Graph], Counter[str]]) -> Score:
        found, wanted = view(ours), view(theirs)
        return Score((found & wanted).total(), found.total(), wanted.total())

    def by_matching(view: Callable[[Graph], list[Triple]]) -> Score:
        return match(view(ours), view(theirs))

    return {
        "concepts": by_counting(_concepts),
        "unlabelled": by_matching(_unlabelled),
        "no_senses": by_matching(_no_senses),
        "names": by_counting(_named),
        "negation": by_counting(_negated),
        "reentrancies": by_matching(_reentrancies),
        "roles": by_matching(_core_roles),
    }


def _directed(graph: Graph) -> Graph:
    """With each inverse role between two concepts turned round, so the top may no longer reach them all."""
    edges = (directed(edge) if graph.nodes[edge.target].variable else edge for edge in graph.edges)
    return Graph(graph.nodes, tuple(dict.fromkeys(edges)))


def _concepts(graph: Graph) -> Counter[str]:
    return Counter(plain(label) for label, variable in graph.nodes if variable)


def _named(graph: Graph) -> Counter[str]:
    return _concepts_at(graph, {source for source, role, _ in graph.edges if role.lower() == "name"})


def _negated(graph: Graph) -> Counter[str]:
    polarities = (edge for edge in graph.edges if edge.role.lower() == "polarity")
    return _concepts_at(
        graph, {source for source, _, target in polarities if plain(graph.nodes[target].label) == "-"}
    )


def _concepts_at(graph: Graph, nodes: set[int]) -> Counter[str]:
    return Counter(plain(graph.nodes[node].label) for node in nodes)


def _unlabelled(graph: Graph) -> list[Triple]:
    """Edges with the same ends are numbered, so that they do not become one triple."""
    seen: Counter[tuple[int, int | str]] = Counter()
    edges = []
    for source, _, target in graph.edges:
        label, variable = graph.nodes[target]
        ends = source, target if variable else plain(label)
        seen[ends] += 1
        edges.append(Edge(source, f"edge{seen[ends]}", target))
    return triples(Graph(graph.nodes, tuple(edges)))


def _no_senses(graph: Graph) -> list[Triple]:
    nodes = (
        node._replace(label=without_sense(node.label)) if node.variable else node for node in graph.nodes
    )
    return triples(Graph(tuple(nodes), graph.edges), wiki=True)


def _reentrancies(graph: Graph) -> list[Triple]:
    entering = Counter(edge.target for edge in graph.edges)
    return _with_their_concepts(graph, [edge for edge in graph.edges if entering[edge.target] > 1])


def _core_roles(graph: Graph) -> list[Triple]:
    return _with_their_concepts(graph, [edge for edge in graph.edges if _CORE_ROLE.fullmatch(edge.role)])


def _with_their_concepts(graph: Graph, edges: list[Edge]) -> list[Triple]:
    ends = {node for source, _, target in edges for node in (source, target)}
    found = triples(Graph(graph.nodes, tuple(edges)))
    return [(label, source, target) for label, source, target in found if label != TOP and source in ends]
