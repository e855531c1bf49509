"""The formats that keep alignments beside the graph: JAMR's `::alignments`, and ISI's `~e.N`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from amrbatch.amr.align.layers import REENTRANCY, RELATION, Alignment, Layers, subgraph_layer
from amrbatch.amr.align.written import Written
from amrbatch.amr.graph import Graph
from amrbatch.amr.notation import unaligned

_JAMR = re.compile(r"\*?(\d{1,6})-(\d{1,6})\|(0[\d.+]*)", re.ASCII)
_ISI = re.compile(r"(\d{1,6})-(1(?:\.\d+)*)(\.r)?", re.ASCII)
_MARK = re.compile(r"~(?:[a-zA-Z]\.?)?(\d{1,6}(?:,\d{1,6})*)", re.ASCII)
_MENTIONS = (REENTRANCY + "coref", REENTRANCY + "repetition")
_OTHER_TOOLS_KEYS = ("alignments", "node", "edge", "root")  # they count other tokens, or name other spans

Tokens = dict[int, set[int]]  # by node, or by edge


def to_jamr(written: Written, metadata: Mapping[str, str], layers: Layers) -> str:
    """JAMR has subgraphs only."""
    items = (
        f"{tokens[0]}-{tokens[-1] + 1}|{'+'.join(written.jamr_names[node] for node in nodes)}"
        for _, tokens, nodes, _ in layers.subgraphs
    )
    return written.format(_with_alignments(metadata, " ".join(items)))


def to_isi(written: Written, metadata: Mapping[str, str], layers: Layers) -> str:
    """ISI marks nodes, the roles that have words of their own, and the later mentions of a variable."""
    of_node = {node: tokens for _, tokens, nodes, _ in layers.subgraphs for node in nodes}
    taken = set(of_node.values())
    of_role = {
        edge: tokens for _, tokens, _, edges in layers.relations for edge in edges if tokens not in taken
    }
    of_mention = {each.edges[0]: each.tokens for each in layers.reentrancies if each.kind in _MENTIONS}
    marks, items = [], []
    for place in written.places:
        edge, node = (-1 if index is None else index for index in (place.edge, place.node))
        role, value = of_role.get(edge, ()), of_node.get(node, ()) if place.jamr else of_mention.get(edge, ())
        marks.append((role, value))
        items += [(token, place.isi) for token in value] + [(token, f"{place.isi}.r") for token in role]
    listed = " ".join(f"{token}-{name}" for token, name in sorted(items))
    return written.format(_with_alignments(metadata, listed), marks)


def _with_alignments(metadata: Mapping[str, str], alignments: str) -> dict[str, str]:
    kept = {key: value for key, value in metadata.items() if key not in _OTHER_TOOLS_KEYS}
    return kept | {"alignments": alignments}


def read_inline(written: Written, metadata: Mapping[str, str]) -> Layers | None:
    """From `~e.N`, or else from `::alignments`. None if there is neither; a ValueError if unreadable."""
    of_nodes: Tokens = defaultdict(set)
    of_edges: Tokens = defaultdict(set)
    for place in written.places:
        if place.node is not None and place.jamr:
            of_nodes[place.node].update(_marks(place.value))
        if place.edge is not None:
            of_edges[place.edge].update(_marks(place.role))
    if not any(of_nodes.values()) and not any(of_edges.values()):
        if "alignments" not in metadata:
            return None
        _read_listed(written, metadata["alignments"], of_nodes, of_edges)
    relations = (Alignment(RELATION, tokens, edges=tuple(edges)) for tokens, edges in _by_tokens(of_edges))
    groups = (
        (tokens, group)
        for tokens, nodes in _by_tokens(of_nodes)
        for group in _connected(written.graph, nodes)
    )
    return Layers(subgraph_layer(written.graph, groups), list(relations))


def _marks(text: str) -> list[int]:
    match = _MARK.fullmatch(text, len(unaligned(text)))
    return [int(token) for token in match[1].split(",")] if match else []


def _read_listed(written: Written, listed: str, of_nodes: Tokens, of_edges: Tokens) -> None:
    places = {name: place for place in written.places for name in (place.isi, place.jamr) if name}
    for item in listed.split():
        if jamr := _JAMR.fullmatch(item):
            tokens, names, is_role = range(int(jamr[1]), int(jamr[2])), jamr[3].split("+"), False
        elif isi := _ISI.fullmatch(item):
            tokens, names, is_role = range(int(isi[1]), int(isi[1]) + 1), [isi[2]], bool(isi[3])
        else:
            raise ValueError(f"{item[:30]!r} is neither like JAMR's 0-1|0.0 nor like ISI's 0-1.1")
        for name in names:
            if name not in places:
                raise ValueError(f"{item[:30]!r} names a node that the graph does not have")
            place = places[name]
            if is_role and place.edge is not None:
                of_edges[place.edge].update(tokens)
            elif not is_role and place.node is not None and place.jamr:
                of_nodes[place.node].update(tokens)


def _by_tokens(found: Tokens) -> list[tuple[tuple[int, ...], list[int]]]:
    grouped = defaultdict(list)
    for item, tokens in sorted(found.items()):
        if tokens:
            grouped[tuple(sorted(tokens))].append(item)
    return sorted(grouped.items())


def _connected(graph: Graph, nodes: list[int]) -> Iterator[list[int]]:
    """The nodes on one span, as subgraphs. Leaves of one parent stay together unless they are alike."""
    left = list(nodes)
    parents = {target: source for source, _, target in graph.edges}
    links = {pair for source, _, target in graph.edges for pair in ((source, target), (target, source))}
    while left:
        group = [left.pop(0)]
        for node in group:  # which grows as it is read
            near = [
                other
                for other in left
                if (node, other) in links
                or (
                    parents.get(node) == parents.get(other)
                    and graph.nodes[node].label != graph.nodes[other].label
                )
            ]
            group += near
            left = [other for other in left if other not in near]
        yield group
