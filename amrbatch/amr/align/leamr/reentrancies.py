"""The reentrancy layer (section 5.4 and appendix E): a primary edge, and the others' types and triggers."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrbatch.amr.align.layers import REENTRANCY, Alignment, reentrant_edges
from amrbatch.amr.align.leamr.coreference import is_pronoun, mentions
from amrbatch.amr.align.leamr.growth import COMPARISONS
from amrbatch.amr.align.leamr.parameters import Events, Parameters
from amrbatch.amr.align.leamr.scene import Scene

DISTRIBUTIONS = 2  # to the parent, and to the child
PRIMARY = "primary"

# The inductive bias of each type, given that its test has passed.
TYPES = {
    "coref": 8.0,
    "repetition": 8.0,
    "coordination": 3.0,
    "control": 5.0,
    "adjunct control": 4.0,
    "unmarked adjunct control": 2.0,
    "comparative control": 5.0,
    "pragmatic": 0.0,
}
_STEP = 4.5  # the cost of each step in the tree that parts a mention from the edge's parent
_BACK_OFF = 0.1
_FINITE = ("VBD", "VBZ", "VBP")
_CONJUNCTIONS = ("and", "or", "contrast", "multi-sentence", "either", "neither")
_TRANSPARENT = (*_CONJUNCTIONS, "possible", "obligate", "recommend", "have-degree")


class _Candidate(NamedTuple):
    kind: str
    span: int
    doubt: float = 0.0


def align_reentrancies(
    scene: Scene, subgraphs: Sequence[Alignment], relations: Sequence[Alignment], parameters: Parameters
) -> list[Alignment]:
    reentrant = reentrant_edges(scene.graph)
    if not reentrant:
        return []
    tests = _Tests(scene, subgraphs, relations)
    aligned = []
    scored = []
    for node, edges in reentrant.items():
        referring = mentions(scene, tests.span_of, node)
        primary = tests.primary(edges, referring)
        aligned.append(
            Alignment(REENTRANCY + PRIMARY, scene.tokens(tests.span_of_edge[primary]), edges=(primary,))
        )
        for edge in edges:
            for candidate in tests.candidates(edge, edges, referring) if edge != primary else ():
                scored.append((_score(scene, tests.span_of, edge, candidate, parameters), edge, candidate))
    done = set()
    referent: dict[int, int] = {}  # a mention refers to one node
    for _, edge, (kind, span, _) in sorted(scored, reverse=True):
        node = scene.graph.edges[edge].target
        if edge not in done and (
            kind not in ("coref", "repetition") or referent.setdefault(span, node) == node
        ):
            done.add(edge)
            aligned.append(Alignment(REENTRANCY + kind, scene.tokens(span), edges=(edge,)))
    return sorted(aligned, key=lambda alignment: alignment.edges)


def _score(
    scene: Scene, span_of: Sequence[int], edge: int, candidate: _Candidate, parameters: Parameters
) -> float:
    """Equation 7, and the bias."""
    kind, span, doubt = candidate
    role = scene.graph.edges[edge].role
    located = parameters.distance_to_ends(scene.offsets(span_of, span, edge))
    lexical = max(parameters.align(f"{role} {kind}", scene.keys[span], _BACK_OFF), math.log(_BACK_OFF) - 1)
    return lexical + located / 2 + TYPES[kind] - doubt


class _Tests:
    """The rules that say which types and triggers an edge may have."""

    def __init__(self, scene: Scene, subgraphs: Sequence[Alignment], relations: Sequence[Alignment]) -> None:
        self._scene = scene
        self.span_of = scene.spans_of_nodes(subgraphs)
        self.span_of_edge = {
            edge: scene.span_of_word[alignment.tokens[0]]
            for alignment in (*subgraphs, *relations)
            for edge in alignment.edges
        }
        self._aligned = set(self.span_of)
        self._edges_into: list[list[int]] = [[] for _ in scene.labels]
        for index, edge in enumerate(scene.graph.edges):
            self._edges_into[edge.target].append(index)

    def primary(self, edges: list[int], referring: list[int]) -> int:
        """The edge on the node's own span, or else that of the nearest parent with no other mention."""
        scene = self._scene
        home = self.span_of[scene.graph.edges[edges[0]].target]

        def rank(edge: int) -> tuple[bool, int, bool, int, int]:
            parent = self.span_of[scene.graph.edges[edge].source]
            is_explained = any(self._steps_to(mention, edge) == 0 for mention in referring)
            return (
                self.span_of_edge[edge] != home,
                self._steps_to(home, edge),
                is_explained,
                abs(parent - home),
                parent,
            )

        return min(edges, key=rank)

    def _steps_to(self, mention: int, edge: int) -> int:
        """How much further a mention is from the edge's parent than a direct dependent would be."""
        scene = self._scene
        parent = self.span_of[scene.graph.edges[edge].source]
        if mention == self.span_of_edge[edge]:
            return 0
        is_function_word = scene.head(parent).deprel in ("aux", "advmod", "case", "mark", "cop")
        if is_function_word and scene.governor(parent) == scene.governor(mention):
            return 0
        return max(scene.steps(mention, parent) - 1, 0)

    def candidates(self, edge: int, edges: list[int], referring: list[int]) -> Iterator[_Candidate]:
        scene, span_of = self._scene, self.span_of
        source, role, _ = scene.graph.edges[edge]
        yield _Candidate("pragmatic", span_of[source])
        for mention in referring:
            steps = self._steps_to(mention, edge)
            is_anothers = steps > min(self._steps_to(mention, other) for other in edges)
            kind = "coref" if is_pronoun(scene, mention) else "repetition"
            yield _Candidate(kind, mention, _STEP * (steps + is_anothers))
        others = {
            scene.graph.edges[other].source: scene.graph.edges[other].role for other in edges if other != edge
        }
        for comparison in (source, *others):
            if scene.concepts[comparison] in COMPARISONS and any(
                comparison in scene.neighbours(node) for node in (source, *others) if node != comparison
            ):
                yield _Candidate("comparative control", span_of[comparison])
        if role.startswith("ARG") or role == "domain":
            yield from self._control(source, others)
        yield from self._coordination(source, role, others)

    def _control(self, predicate: int, others: dict[int, str]) -> Iterator[_Candidate]:
        """The predicate is an argument or an adjunct of another that has the same node."""
        scene, span_of = self._scene, self.span_of
        word = scene.head(span_of[predicate])
        doubt = 0.0 if word.upos in ("VERB", "ADJ") else 4.5
        for link in self._links(predicate):
            upper, role, _ = scene.graph.edges[link]
            if (
                upper not in others
                or scene.concepts[upper] in COMPARISONS
                or scene.labels[upper] in _CONJUNCTIONS
            ):
                continue
            if role.startswith("ARG") and not role.endswith("-of"):
                is_finite = word.deprel in ("ccomp", "parataxis", "root") or word.xpos in _FINITE
                yield _Candidate("control", span_of[upper], doubt + 6 * is_finite)
            elif self.span_of_edge[link] not in self._aligned:
                yield _Candidate("adjunct control", self.span_of_edge[link], doubt)
            elif word.xpos in ("VBG", "VBN"):
                yield _Candidate("unmarked adjunct control", span_of[predicate])

    def _links(self, node: int) -> list[int]:
        """The edges into a node, and into the conjunctions and modals above it."""
        scene = self._scene
        links = list(self._edges_into[node])
        for link in links:  # which grows as it is read
            upper = scene.graph.edges[link].source
            if scene.labels[upper] in _TRANSPARENT:
                links += [edge for edge in self._edges_into[upper] if edge not in links]
        return links

    def _coordination(self, predicate: int, role: str, others: dict[int, str]) -> Iterator[_Candidate]:
        scene = self._scene
        for link in self._links(predicate):
            conjunction = scene.graph.edges[link].source
            if scene.labels[conjunction] in _CONJUNCTIONS:
                for other, other_role in others.items():
                    sides = [
                        each for each in self._links(other) if scene.graph.edges[each].source == conjunction
                    ]
                    if any(side != link for side in sides):
                        yield _Candidate("coordination", self.span_of[conjunction], float(role != other_role))


def reentrancy_events(
    scene: Scene, subgraphs: Sequence[Alignment], reentrancies: Sequence[Alignment]
) -> Events:
    span_of = scene.spans_of_nodes(subgraphs)
    events = Events([], [[], []])
    for kind, tokens, _, (edge,) in reentrancies:
        if kind != REENTRANCY + PRIMARY:
            span = scene.span_of_word[tokens[0]]
            role = scene.graph.edges[edge].role
            events.pairs.append((scene.keys[span], f"{role} {kind.removeprefix(REENTRANCY)}"))
            events.add_ends(scene.offsets(span_of, span, edge))
    return events
