"""Graph rules (appendix C.2): nodes with no word of their own join the subgraph of a neighbour."""

from collections.abc import Iterator

from amrbatch.amr.align.english import NEGATIVE_PREFIXES
from amrbatch.amr.align.leamr.english import DATE_ROLES
from amrbatch.amr.align.leamr.groups import Groups
from amrbatch.amr.align.leamr.scene import NOWHERE, Scene
from amrbatch.amr.graph import is_inverse

COMPARISONS = ("have-degree-91", "have-quant-91")
_ROLE_FRAMES = ("have-org-role-91", "have-rel-role-91")
_NEGATIVE_PRONOUNS = ("never", "nothing", "nobody", "nowhere", "none", "no one", "no longer")


def grow(groups: Groups) -> None:
    is_growing = True
    while is_growing:
        is_growing = False
        for node in groups.free_nodes():
            if groups.is_free(node) and not _join_twin(groups, node):
                host = next((other for other in _hosts(groups, node) if groups.may_join(node, other)), None)
                if host is not None:
                    groups.join(node, host)
                    is_growing = True


def _hosts(groups: Groups, node: int) -> Iterator[int]:
    """The neighbours with whose word the node belongs."""
    scene = groups.scene
    has_word = groups.has_free_option(node)
    for role, child in scene.children[node]:
        if groups.span_of[child] != NOWHERE and _goes_with_child(groups, node, role, child, has_word):
            yield child
    for role, parent in scene.parents[node]:
        if groups.span_of[parent] != NOWHERE and _goes_with_parent(groups, node, role, parent, has_word):
            yield parent


def _goes_with_child(groups: Groups, node: int, role: str, child: int, has_word: bool) -> bool:
    scene, span = groups.scene, groups.span_of[child]
    concept = scene.concepts[node]
    if concept in ("person", "thing") and is_inverse(role) and role.startswith("ARG"):
        is_noun = scene.head(span).upos in ("NOUN", "PROPN")
        return (
            (is_noun and scene.labels[child] != "have")
            or scene.concepts[child] in _ROLE_FRAMES
            or not has_word
        )
    if concept == "possible-01":
        return role == "ARG1" and scene.forms[span].endswith(("able", "ible", "ably", "ibly"))
    if has_word and (role != "name" or max(groups.options[node].values()) == 1):
        return False
    if concept == "date-entity":
        return role in DATE_ROLES
    if concept.endswith("-quantity"):
        return role == "unit" or (role == "quant" and scene.child(node, "unit") is None)
    if concept.endswith("-entity"):
        return role == "value"
    if concept in _ROLE_FRAMES:
        return role == "ARG2" or (role == "ARG3" and scene.child(node, "ARG2") is None)
    if concept in COMPARISONS:
        degree = scene.child(node, "ARG3")
        is_suffix = degree is None or (_is_graded(scene, span) and scene.labels[degree] in ("more", "most"))
        return role == "ARG3" or (role == "ARG2" and is_suffix and (degree is None or groups.is_free(degree)))
    return role == "name"


def _goes_with_parent(groups: Groups, node: int, role: str, parent: int, has_word: bool) -> bool:
    scene, span = groups.scene, groups.span_of[parent]
    label, above, form = scene.labels[node], scene.concepts[parent], scene.forms[span]
    if role == "polarity" and label == "-":
        stem = scene.labels[parent][:3]
        is_prefixed = form.startswith(NEGATIVE_PREFIXES) and not form.startswith(stem)
        return is_prefixed or form.endswith(("less", "lessly", "cannot")) or "n't" in scene.head(span).marks
    if label in ("more", "most") and role in ("degree", "ARG3"):
        return _is_graded(scene, span) and form not in ("more", "most")
    if has_word:
        return False
    if role == "mode" or (label == "1" and role == "quant"):
        return True
    if label in ("you", "we") and role.startswith("ARG"):
        mode = scene.child(parent, "mode")
        return mode is not None and scene.labels[mode] == "imperative"
    return scene.is_constant(node) and above.endswith(("-entity", "-quantity")) and role != "polarity"


def _is_graded(scene: Scene, span: int) -> bool:
    word = scene.head(span)
    return word.xpos in ("JJR", "JJS", "RBR", "RBS") or (
        word.upos != "NOUN" and word.text.endswith(("er", "est"))
    )


def _join_twin(groups: Groups, node: int) -> bool:
    """As in "never", which is `:polarity -` and `:time ever` on one parent."""
    scene = groups.scene
    if scene.labels[node] != "-":
        return False
    for _, parent in scene.parents[node]:
        for _, twin in scene.children[parent]:
            span = groups.span_of[twin]
            if (
                span != NOWHERE
                and scene.forms[span] in _NEGATIVE_PRONOUNS
                and not scene.children[twin]
                and len(groups.group_of[twin]) == 1
                and scene.labels[twin] not in ("-", scene.forms[span])
            ):
                groups.join_twin(node, twin, parent)
                return True
    return False
