"""A rule aligner in the manner of JAMR's (Flanigan et al. 2014).

Rules run from the surest to the loosest, each on the nodes and words that the earlier ones have left. Where
a node could have several words, it takes the one nearest in the dependency tree to its neighbours' words.
"""

import re
from collections.abc import Callable, Iterable, Sequence

from rapidfuzz.distance import Prefix

from amrbatch.amr.align.board import Board
from amrbatch.amr.align.dictionaries import Related
from amrbatch.amr.align.english import DEMONYMS, NEGATIONS, NEGATIVE_PREFIXES, PRONOUNS, TRIGGERS
from amrbatch.amr.align.fragments import Fragment
from amrbatch.amr.align.morphology import SHARED_PREFIX, looks_like, sources, spells
from amrbatch.amr.graph import Graph, is_inverse
from amrbatch.amr.numerals import ORDINALS
from amrbatch.amr.word import Word

_CONTENT_TAGS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV", "INTJ"})
_NEXT_DOOR = 1.6  # the strain of a word that adjoins most of its node's neighbours in the tree
# Concepts that no word's spelling stands for.
_ABSTRACT = re.compile(
    r".*-(entity|quantity|91)|multi-sentence|amr-.*|date-interval|imperative|interrogative|expressive"
)
_IMPLIED = frozenset(
    {"person", "thing", "name", "and", "cause", "possible", "contrast", "more", "most", "-", "+"}
)


def align_by_rules(graph: Graph, words: Sequence[Word], related: Related | None = None) -> list[Fragment]:
    board = Board(graph, words)
    _names(board, lambda part, form: part == form)
    _names(board, looks_like)
    _dates(board)
    _phrases(board)
    _exact_and_lemma(board)
    _pronouns(board)
    _match(board, _numerals)
    _listed(board, lambda label: NEGATIONS if label == "-" else ())
    _match(
        board, lambda word: (related or {}).get(word.lemma, []) + (related or {}).get(word.text.lower(), [])
    )
    _match(board, lambda word: sources(word.text.lower()) + sources(word.lemma))
    _listed(board, lambda label: TRIGGERS.get(label, ()))
    _fuzzy(board)
    _attach_neighbours(board)
    _leftovers(board)
    return sorted(board.fragments)


def _names(board: Board, same: Callable[[str, str], bool]) -> None:
    """A name whose parts stand side by side in the sentence. Longer names go first."""
    names = [(node, board.name_parts(node)) for node in board.free_nodes()]
    for node, parts in sorted(names, key=lambda name: -len(name[1])):
        starts = [
            start
            for start in (board.free_words() if parts else ())
            if board.is_free(start, start + len(parts))
            and all(same(board.labels[part], board.forms[start + i]) for i, part in enumerate(parts))
        ]
        if starts:
            start = min(starts, key=lambda start: board.strain(node, start))
            board.align(parts, start, start + len(parts))
            _attach_name(board, node, parts[0])


def _attach_name(board: Board, name: int, part: int) -> None:
    board.attach(name, part)
    for role, entity in board.parents[name]:
        label = board.labels[entity]
        # An entity type that has a word of its own ("the city of Oslo") is left for that word.
        if role == "name" and not any(board.words[word].lemma == label for word in board.free_words()):
            board.attach(entity, part)


def _dates(board: Board) -> None:
    """The day, month and year of a date go to words that pre-processing has marked as such."""
    options = {}
    for node in board.free_nodes():
        parts = {
            role.upper() for role, parent in board.parents[node] if board.labels[parent] == "date-entity"
        }
        options[node] = [
            word
            for word in (board.free_words() if parts else ())
            if board.words[word].entity in parts and board.forms[word] == board.labels[node]
        ]
    board.settle(options)


def _phrases(board: Board) -> None:
    """A concept of several words, such as `at-all` or `go-on-25`."""
    for node in board.free_nodes():
        parts = board.labels[node].split("-")
        if len(parts) > 1 and all(parts):
            starts = [
                start
                for start in board.free_words()
                if board.is_free(start, start + len(parts))
                and all(spells(board.words[start + i], part) for i, part in enumerate(parts))
            ]
            if starts:
                start = min(starts, key=lambda start: board.strain(node, start))
                board.align([node], start, start + len(parts))


def _is_inner_name(board: Board, node: int) -> bool:
    return board.labels[node] == "name" and bool(board.name_parts(node))


def _exact_and_lemma(board: Board) -> None:
    _match(board, lambda word: [form for form in (word.text.lower(), word.lemma) if form not in PRONOUNS])


def _match(board: Board, evoked: Callable[[Word], Iterable[str]]) -> None:
    """Align nodes to the words that can evoke their labels."""
    words_for: dict[str, list[int]] = {}
    for word in board.free_words():
        for label in dict.fromkeys(evoked(board.words[word])):
            words_for.setdefault(label, []).append(word)
    options = {}
    for node in board.free_nodes():
        words = words_for.get(board.labels[node], [])
        # "do" and "have" are concepts as main verbs, seldom as auxiliaries.
        main = [word for word in words if not board.words[word].deprel.startswith(("aux", "mark", "expl"))]
        if not _is_inner_name(board, node):
            options[node] = main or words
    board.settle(options)


def _pronouns(board: Board) -> None:
    """One node stands for every mention of a pronoun. It goes to the first, which a parser can recognise."""
    options = {}
    for node in board.free_nodes():
        forms = PRONOUNS.get(board.labels[node], ())
        words = [word for word in board.free_words() if board.forms[word] in forms]
        words = [word for word in words if board.words[word].deprel not in ("mark", "expl")] or words
        alone = board.labels.count(board.labels[node]) == 1 and board.labels[node] not in ("this", "that")
        options[node] = words[:1] if alone and len(board.parents[node]) > 1 else words
    board.settle(options)


def _numerals(word: Word) -> list[str]:
    return [str(ORDINALS[word.lemma])] if word.lemma in ORDINALS else []


def _listed(board: Board, forms_of: Callable[[str], Sequence[str]]) -> None:
    """Align nodes to words from their list. A common word must also be near, or it is there by chance."""
    options = {
        node: [
            word
            for form in forms_of(board.labels[node])
            for word in board.free_words()
            if form in (board.forms[word], board.words[word].lemma)
        ]
        for node in board.free_nodes()
    }
    board.settle(options, most_strain=3.5)


def _is_concrete(board: Board, node: int) -> bool:
    label = board.graph.nodes[node].label
    return not _ABSTRACT.fullmatch(label) and board.labels[node] not in _IMPLIED


def _fuzzy(board: Board) -> None:
    """The longest shared prefix of four letters or more, or the first word of a concept such as `give-up`."""
    options = {}
    for node in board.free_nodes():
        label = board.labels[node]
        if _is_concrete(board, node):
            shared = {word: Prefix.similarity(label, board.forms[word]) for word in board.free_words()}
            longest = max([SHARED_PREFIX, *shared.values()])
            options[node] = [
                word
                for word, length in shared.items()
                if length == longest
                or board.forms[word] in DEMONYMS.get(label, ())
                or ("-" in label and spells(board.words[word], label.partition("-")[0]))
            ]
    board.settle(options)


def _attach_neighbours(board: Board) -> None:
    """Nodes that have no word of their own, but belong with their neighbour's."""
    for source, role, target in board.graph.edges:
        above, below = board.labels[source], board.labels[target]
        form = board.forms[board.fragment_of[source].start] if source in board.fragment_of else ""
        if target in board.name_parts(source):
            _attach_name(board, source, target)
        elif (
            (above.endswith("-quantity") and role == "unit")
            or above in ("date-entity", "ordinal-entity")
            or (above in ("person", "thing") and is_inverse(role))
            or (above in ("have-org-role", "have-rel-role") and role == "ARG2")
        ):
            board.attach(source, target)
        elif (below == "-" and (form.startswith(NEGATIVE_PREFIXES) or form.endswith("less"))) or (
            role == "degree" and below in ("more", "most") and form.endswith(("er", "est"))
        ):
            board.attach(target, source)


def _leftovers(board: Board) -> None:
    """A content word that is left over stands for a concept that is left over, if both are in one place."""
    words = [
        word
        for word in board.free_words()
        if board.words[word].upos in _CONTENT_TAGS and board.words[word].lemma not in ("be", "have", "do")
    ]
    nodes = [
        node
        for node in board.free_nodes()
        if _is_concrete(board, node) and board.labels[node] not in PRONOUNS
    ]
    board.settle(dict.fromkeys(nodes, words), most_strain=_NEXT_DOOR)
