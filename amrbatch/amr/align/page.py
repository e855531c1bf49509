"""One HTML page that shows each sentence beside its graph."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.amr.align.layers import DUPLICATE, REENTRANCY, Alignment, Layers
from amrbatch.amr.drawing.svg import to_svg
from amrbatch.amr.graph import Graph


class Shown(NamedTuple):
    id: str
    tokens: Sequence[str]
    graph: Graph
    layers: Layers


def alignment_page(title: str, sentences: Sequence[Shown]) -> Iterator[str]:
    from jinja2 import Environment, FileSystemLoader

    pages = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True)
    template = pages.get_template("page.html.jinja")
    return template.generate(title=title, count=len(sentences), sentences=map(_section, sentences))


def _section(shown: Shown) -> dict[str, Any]:
    rows = [
        {
            "layer": layer,
            "words": " ".join(shown.tokens[token] for token in alignment.tokens),
            "meaning": _meaning(shown.graph, alignment),
            "parts": json.dumps([alignment.tokens, alignment.nodes, alignment.edges]),
        }
        for layer, alignments in shown.layers._asdict().items()
        for alignment in alignments
    ]
    return {"id": shown.id, "tokens": shown.tokens, "svg": to_svg(shown.graph), "rows": rows}


def _meaning(graph: Graph, alignment: Alignment) -> str:
    kind, _, nodes, edges = alignment
    if nodes:
        return ", ".join(graph.nodes[node].label for node in nodes) + " (duplicate)" * (kind == DUPLICATE)
    if not kind.startswith(REENTRANCY):
        return " ".join(f":{graph.edges[edge].role}" for edge in edges)
    source, role, target = graph.edges[edges[0]]
    return f"{kind.removeprefix(REENTRANCY)}: {graph.nodes[source].label} :{role} {graph.nodes[target].label}"
