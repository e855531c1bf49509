"""From the parser's tree to a proper AMR: variables, constants, quoted names and numbered roles."""

from collections.abc import Mapping, Sequence

from amrbatch.amr.graph import Edge, Graph, Node, invert, is_inverse
from amrbatch.amr.labels import MODES, NUMBER, SIGNS, is_symbol, next_variable, quoted
from amrbatch.amr.numbering import NUMBERED, numbered
from amrbatch.amr.parser import Parse
from amrbatch.amr.transition.views import Stand
from amrbatch.amr.word import Word


def build_parse(stands: Sequence[Stand], words: Sequence[Word], spellings: Mapping[str, str]) -> Parse:
    """`spellings` has the labels that are strings, as they are written."""
    nodes: list[Node] = []
    word_of: list[int] = []
    branches: list[list[tuple[int, str, int]]] = []  # of each node: first word, role and target
    hosts: list[int] = []  # for each stand, the node that gets its children: a constant can have none
    variables: dict[str, int] = {}
    said: set[tuple[int, str, str]] = set()  # each constant so far, after its host and role

    def add(label: str, *, is_constant: bool) -> int:
        nodes.append(Node(label, None if is_constant else next_variable(label, variables)))
        word_of.append(stand.word)
        branches.append([])
        return len(nodes) - 1

    for stand in stands:
        word = words[stand.word]
        if stand.parent < 0:
            concept, value = _top(stand.label, word)
            hosts.append(add(concept, is_constant=False))
            if value is not None:
                said.add((0, *value))
                branches[0].append((stand.word, value[0], add(value[1], is_constant=True)))
            continue
        host, role = hosts[stand.parent], stand.role
        constant = _constant(stand, word, nodes[host].label, spellings)
        if constant is None:
            hosts.append(add(stand.label, is_constant=False))
            branches[host].append((stand.word, role, hosts[-1]))
            continue
        hosts.append(host)
        role = invert(role) if is_inverse(role) else role
        role = "op" if nodes[host].label == "name" and constant.startswith('"') else role
        if role in NUMBERED or (host, role, constant) not in said:
            said.add((host, role, constant))
            branches[host].append((stand.word, role, add(constant, is_constant=True)))
    edges = [Edge(*edge) for node, below in enumerate(branches) if below for edge in numbered(node, below)]
    return Parse(Graph(tuple(nodes), tuple(edges)), words, word_of)


def _top(label: str, word: Word) -> tuple[str, tuple[str, str] | None]:
    """The top must be a concept. Where its label cannot be one, that goes below it with a role."""
    if NUMBER.fullmatch(label):
        return "thing", ("quant", label)
    if label in SIGNS:
        label = word.lemma
    if is_symbol(label) and label not in SIGNS:
        return label, None
    return "string-entity", ("value", quoted(word.text))


def _constant(stand: Stand, word: Word, parent: str, spellings: Mapping[str, str]) -> str | None:
    """How the node is written if it is a constant."""
    label = stand.label
    is_own = not stand.inserted and label in (word.lemma, word.text.lower(), f"{word.lemma}-01")
    if NUMBER.fullmatch(label) or label in SIGNS or (label in MODES and not is_own):
        return label
    is_name = parent == "name" and stand.role.startswith("op")
    if is_name or not is_symbol(label) or (label in spellings and not is_own):
        return quoted(word.text if is_own else spellings.get(label, label.capitalize() if is_name else label))
    return None
