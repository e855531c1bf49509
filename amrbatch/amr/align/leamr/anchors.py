"""Token matching (appendix C.1): rules that align a node where its span is beyond doubt.

Passes run from the surest to the loosest. Where a pass finds several spans for a node, or several nodes for a
span, it leaves them as options, and the statistical model chooses.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from rapidfuzz.distance import Prefix

from amrbatch.amr.align.leamr.dates import readings
from amrbatch.amr.align.leamr.english import EVOKED, HYPHENS, POSSESSIVES, PRONOUN_OF
from amrbatch.amr.align.leamr.groups import Groups
from amrbatch.amr.align.leamr.growth import grow
from amrbatch.amr.align.leamr.names import squashed
from amrbatch.amr.align.leamr.scene import Scene
from amrbatch.amr.align.morphology import sources

SURE, LIKELY, POSSIBLE = 1.0, 0.3, 0.05
_PREFIX_LENGTHS = (6, 5, 4)
_AUXILIARY = ("aux", "mark", "expl", "cop", "case")

Found = dict[int, list[int]]  # spans by node


def anchor(scene: Scene) -> Groups:
    groups = Groups(scene)
    units = {unit.nodes[0]: [scene.span_of_word[start] for start, _ in unit.windows] for unit in scene.units}
    _settle(groups, units, SURE)
    _settle(groups, _matches(groups, _spellings), SURE)
    _settle(groups, _matches(groups, _pronouns), SURE)
    _settle(groups, _matches(groups, _stems), LIKELY)
    _settle(groups, _matches(groups, _triggers), LIKELY, only_near=True)
    for length in _PREFIX_LENGTHS:
        _settle(groups, _prefixes(groups, length), POSSIBLE)
    grow(groups)
    return groups


def _settle(groups: Groups, found: Found, sureness: float, *, only_near: bool = False) -> None:
    scene = groups.scene
    found = {node: spans for node, spans in found.items() if spans}
    wanted = Counter(span for spans in found.values() for span in spans)
    wanted.update(span for node, spans in groups.options.items() if groups.is_free(node) for span in spans)
    for node, spans in found.items():
        is_open = groups.has_free_option(node)
        groups.options[node] = dict.fromkeys(spans, sureness) | groups.options.get(node, {})
        spans = [span for span in spans if not groups.on_span[span]]
        if is_open or not spans or any(wanted[span] > 1 for span in spans):
            continue
        if len(spans) > 1 and sureness == SURE and len(scene.parents[node]) > 1:
            groups.start(node, _first_mention(scene, spans))
        elif len(spans) == 1 and (not only_near or groups.is_near(node, spans[0])):
            groups.start(node, spans[0])


def _first_mention(scene: Scene, spans: list[int]) -> int:
    """The others will be the triggers of its reentrancies."""
    return min(spans, key=lambda span: (scene.forms[span] in POSSESSIVES, span))


def _matches(groups: Groups, evoked: Callable[[Scene, int], Iterable[str]]) -> Found:
    scene = groups.scene
    nodes = [node for node in groups.free_nodes() if len(groups.unit(node)) == 1]
    if not nodes:
        return {}
    spans_for: dict[str, list[int]] = {}
    for span in groups.free_spans():
        for label in dict.fromkeys(evoked(scene, span)):
            spans_for.setdefault(label, []).append(span)
    found = {}
    for node in nodes:
        label = scene.labels[node]
        spans = spans_for.get(label) or (scene.is_constant(node) and spans_for.get(squashed(label))) or []
        if evoked is not _triggers:  # "do", "have" and "that" are seldom concepts where they serve grammar
            main = [span for span in spans if not scene.head(span).deprel.startswith(_AUXILIARY)]
            spans = main if main or label in ("that", "it") else spans
        found[node] = spans
    return found


def _spellings(scene: Scene, span: int) -> Iterator[str]:
    start, end = scene.spans[span]
    form = scene.forms[span]
    if start in scene.numbers:
        yield scene.numbers[start]
    if form in PRONOUN_OF or form in HYPHENS:
        return
    if end - start == 1:
        yield from (form, scene.keys[span])
        return
    words = [word for word in scene.words[start:end] if word.text not in HYPHENS]
    forms = [word.text.lower() for word in words]
    if scene.words[start].upos == "VERB" or forms[-1] in ("of", "to", "from"):
        yield words[0].lemma  # what follows it may add no concept
    yield from ("-".join(forms), "-".join(forms).removesuffix("s"), squashed(form))
    yield from ("-".join(word.lemma for word in words), "-".join([words[0].lemma, *forms[1:]]))


def _pronouns(scene: Scene, span: int) -> Iterator[str]:
    word = scene.head(span)
    if word.text.lower() == scene.forms[span] and word.xpos != "WDT" and scene.forms[span] in PRONOUN_OF:
        yield PRONOUN_OF[scene.forms[span]]


def _stems(scene: Scene, span: int) -> Iterator[str]:
    start, end = scene.spans[span]
    for word in scene.words[start:end]:
        form = word.text.lower()
        yield from (*sources(form), *sources(word.lemma))
        if not form.isalpha() or word.upos != "AUX":  # "may" is no month
            yield from readings(form)


def _triggers(scene: Scene, span: int) -> Iterator[str]:
    start, end = scene.spans[span]
    opened = " ".join([scene.words[start].lemma, *scene.forms[span].split()[1:]])
    for text in (scene.forms[span], scene.keys[span], opened):
        yield from EVOKED.get(text, ())
    if end - start > 1 and scene.words[start + 1].text in HYPHENS:
        yield from EVOKED.get(scene.words[start].text.lower(), ())


def _prefixes(groups: Groups, length: int) -> Found:
    """With the shortest, a verb also matches a concept that has its particle too."""
    scene = groups.scene
    nodes = [
        node for node in groups.free_nodes() if not scene.is_notational(node) and node not in groups.options
    ]
    spans = groups.free_spans() if nodes else []
    found = {}
    for node in nodes:
        label = scene.labels[node]
        parts = label.split("-") if length == _PREFIX_LENGTHS[0] and "-" in label[1:] else []
        found[node] = [span for span in spans if Prefix.similarity(label, scene.forms[span]) >= length]
        for part in parts:
            found[node] = found[node] or [
                span for span in spans if part in (scene.keys[span], scene.forms[span])
            ]
    return found
