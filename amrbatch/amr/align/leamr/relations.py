"""The relation layer (section 5.3 and appendix D): each edge between two subgraphs gets a span."""

import math
import re
from collections.abc import Iterator, Sequence

from amrbatch.amr.align.layers import RELATION, Alignment, outer_edges
from amrbatch.amr.align.leamr.coreference import mentions
from amrbatch.amr.align.leamr.english import POSSESSIVES
from amrbatch.amr.align.leamr.parameters import NULL, Events, Parameters
from amrbatch.amr.align.leamr.scene import Scene
from amrbatch.amr.graph import directed, is_inverse

DISTRIBUTIONS = 2  # to the parent, and to the child

_WITH_PARENT = re.compile(r"ARG\d+|op\d+|snt\d+|domain")
_WITH_CHILD = re.compile(r"(ARG\d+|op\d+|snt\d+|domain)-of|name|polarity|li|mode|polite")
_NAMED_BY_WORD = re.compile(r"(?:prep|conj)-(.+)")
# Inverse in form only: the child modifies the parent.
_NOUN_TO_WHOLE = ("part-of", "subevent-of", "subset-of")
_MARKER_TAGS = ("IN", "TO", "POS", "PRP$", "WRB", "WP$")

# The inductive bias of a role's filler, its other end, and function words that do or do not mark the filler.
_FILLER, _OTHER_END, _MARKER, _STRAY = map(math.log, (1.0, 0.002, 200.0, 0.002))
_BACK_OFF = 0.1  # for each edge of a label that was not seen with the span
_LEAST_GAIN = math.log(_BACK_OFF) - 1


def align_relations(scene: Scene, subgraphs: Sequence[Alignment], parameters: Parameters) -> list[Alignment]:
    search = _Search(scene, subgraphs, parameters)
    candidates = {}
    for edge in outer_edges(scene.graph, subgraphs):
        found = search.by_rule(edge)
        if found is None:
            candidates[edge] = dict(search.candidates(edge))
        else:
            search.edges_on[found].append(edge)
    gains = {
        (edge, span): search.gain(edge, span) + bias
        for edge in candidates
        for span, bias in candidates[edge].items()
    }
    while gains:
        chosen, taken = max(gains, key=gains.__getitem__)
        search.edges_on[taken].append(chosen)
        gains = {
            (edge, span): search.gain(edge, span) + candidates[edge][span] if span == taken else gain
            for (edge, span), gain in gains.items()
            if edge != chosen and (span != taken or span in search.aligned)
        }
    return [
        Alignment(RELATION, scene.tokens(span), edges=tuple(sorted(edges)))
        for span, edges in enumerate(search.edges_on)
        if edges
    ]


class _Search:
    def __init__(self, scene: Scene, subgraphs: Sequence[Alignment], parameters: Parameters) -> None:
        self._scene = scene
        self._parameters = parameters
        self._span_of = scene.spans_of_nodes(subgraphs)
        self.aligned = set(self._span_of)
        self.edges_on: list[list[int]] = [[] for _ in scene.spans]
        self._markers = [
            span for span in range(len(scene.spans)) if span not in self.aligned and _may_mark(scene, span)
        ]

    def by_rule(self, edge: int) -> int | None:
        source, role, target = self._scene.graph.edges[edge]
        if _WITH_PARENT.fullmatch(role):
            return self._span_of[source]
        if _WITH_CHILD.fullmatch(role):
            return self._span_of[target]
        if named := _NAMED_BY_WORD.fullmatch(role):
            spans = [
                span
                for span, form in enumerate(self._scene.forms)
                if form.replace(" ", "-") == named[1] and span not in self.aligned and not self.edges_on[span]
            ]
            return min(spans, key=lambda span: self._scene.steps(span, self._span_of[target]), default=None)
        return None

    def candidates(self, edge: int) -> Iterator[tuple[int, float]]:
        """The legal spans, each with its bias."""
        scene, span_of = self._scene, self._span_of
        source, role, target = scene.graph.edges[edge]
        is_turned = is_inverse(role) and role not in _NOUN_TO_WHOLE
        yield span_of[target if is_turned else source], _OTHER_END
        yield span_of[source if is_turned else target], _FILLER
        markers = [span for span in self._markers if not self.edges_on[span]]
        if not markers:
            return
        below = {span_of[node] for node in scene.unshared_below(target, source)} - {span_of[source]}
        referring = mentions(scene, span_of, target) if len(scene.parents[target]) > 1 else []
        first, last = min([span_of[source], *below]), max([span_of[source], *below])
        for span in markers:
            marked = scene.governor(span)
            if span in referring:
                if scene.steps(span, span_of[source]) == 1:
                    yield span, _MARKER
            elif marked in referring and scene.steps(marked, span_of[source]) == 1:
                yield span, _MARKER
            elif scene.forms[span] in POSSESSIVES:
                continue
            elif marked in below and scene.governor(marked) not in below and not is_turned:
                is_another_edges = referring and scene.steps(marked, span_of[source]) > 1
                yield span, _STRAY if is_another_edges or self._is_argument(marked, target) else _MARKER
            elif (
                scene.forms[span] == "of"
                and marked == span_of[source]
                and scene.governor(marked) == span_of[target]
            ):
                yield span, _MARKER  # "a lot of space", where the tree and the graph have different heads
            elif first < span < last or (span < last and scene.head(span).upos == "SCONJ"):
                yield span, _STRAY

    def _is_argument(self, marked: int, filler: int) -> bool:
        """In "very fond of tea", the word that "of" marks is below the filler, but is not what it begins."""
        scene, head = self._scene, self._span_of[filler]
        return marked != head and scene.head(head).upos in ("ADP", "SCONJ", "ADV") and head < marked

    def gain(self, edge: int, span: int) -> float:
        """Equation 6 with the edge, less that without it."""
        scene, parameters = self._scene, self._parameters
        before = self.edges_on[span]
        lexical = [
            parameters.align(
                _label(scene, self._span_of, span, edges), scene.keys[span], _BACK_OFF ** min(len(edges), 50)
            )
            for edges in (before, [*before, edge])
        ]
        located = parameters.distance_to_ends(scene.offsets(self._span_of, span, edge))
        return max(lexical[1] - lexical[0], _LEAST_GAIN) + located


def _may_mark(scene: Scene, span: int) -> bool:
    word = scene.head(span)
    start, end = scene.spans[span]
    is_expression = end - start > 1 and scene.words[end - 1].upos in ("ADP", "SCONJ", "PART")
    return word.xpos in _MARKER_TAGS or word.deprel in ("case", "mark") or is_expression


def _label(scene: Scene, span_of: Sequence[int], span: int, edges: Sequence[int]) -> str:
    """The plain roles, each marked if it leads into the span's subgraph."""
    ends = (directed(scene.graph.edges[edge]) for edge in edges)
    return " ".join(sorted(f">{role}" if span_of[child] == span else role for _, role, child in ends)) or NULL


def relation_events(scene: Scene, subgraphs: Sequence[Alignment], relations: Sequence[Alignment]) -> Events:
    span_of = scene.spans_of_nodes(subgraphs)
    edges_on = {scene.span_of_word[alignment.tokens[0]]: alignment.edges for alignment in relations}
    events = Events(
        [(key, _label(scene, span_of, span, edges_on.get(span, ()))) for span, key in enumerate(scene.keys)],
        [[], []],
    )
    for span, edges in edges_on.items():
        for edge in edges:
            role = scene.graph.edges[edge].role
            if not _WITH_PARENT.fullmatch(role) and not _WITH_CHILD.fullmatch(role):
                events.add_ends(scene.offsets(span_of, span, edge))
    return events
