"""LEAMR's own format: a JSON file for each layer, which maps the id of a graph to its alignments."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from amrbatch.amr.align.layers import DUPLICATE, REENTRANCY, RELATION, SUBGRAPH, Alignment, Layers
from amrbatch.amr.align.written import Written
from amrbatch.errors import InputError
from amrbatch.text.decoding import composed, read_lines

NAMES = ("subgraph", "relation", "reentrancy")
"""Of the files, in the order of `Layers`."""

_SUFFIXES = ("_alignments.json", "_alignments.gold.json")
_ENDING = re.compile(rf"\.({'|'.join(NAMES)})(_alignments(?:\.gold)?\.json)$", re.IGNORECASE)
_TYPES = dict(zip(NAMES, ([SUBGRAPH, DUPLICATE], [RELATION], [REENTRANCY]), strict=True))
_WHOLE_NUMBER = re.compile(r"(-?[0-9]{1,9})(?:\.0*)?")


class _BadValueError(ValueError):
    """Its message says what to write instead."""


def json_paths(prefix: Path) -> list[Path]:
    return [Path(f"{prefix}.{name}{_SUFFIXES[0]}") for name in NAMES]


def existing_paths(prefix: Path) -> dict[str, Path]:
    """The files that are there, by layer. `prefix` may also be any one of them, whose like then go first."""
    ending = _ENDING.search(str(prefix))
    stem = _ENDING.sub("", str(prefix))
    suffixes = [*reversed(_SUFFIXES), *([ending[2]] if ending else [])]
    named = [(name, Path(f"{stem}.{name}{suffix}")) for suffix in suffixes for name in NAMES]
    found = {name: path for name, path in named if path.is_file()}
    if NAMES[0] not in found:
        raise InputError("no such file; give the prefix of LEAMR's JSON files", json_paths(Path(stem))[0])
    return found


def unique_ids(ids: Sequence[str]) -> list[str]:
    """The keys of a corpus's graphs.

    >>> unique_ids(["a", "b", "a"])
    ['a', 'b', 'a#2']
    """
    seen: Counter[str] = Counter()
    taken = set(ids)
    keys = []
    for name in ids:
        seen[name] += 1
        while seen[name] > 1 and f"{name}#{seen[name]}" in taken:
            seen[name] += 1
        keys.append(name if seen[name] == 1 else f"{name}#{seen[name]}")
    return keys


def to_json(written: Written, alignments: Sequence[Alignment]) -> list[dict[str, Any]]:
    """An edge has its role only where its two nodes do not tell it from another."""
    names, edges = written.isi_names, written.graph.edges
    pairs = Counter((source, target) for source, _, target in edges)
    items = []
    for alignment in alignments:
        item: dict[str, Any] = {"type": alignment.kind, "tokens": list(alignment.tokens)}
        if alignment.nodes:
            item["nodes"] = [names[node] for node in alignment.nodes]
        if alignment.edges:
            item["edges"] = [
                [names[source], f":{role}" if pairs[source, target] > 1 else None, names[target]]
                for source, role, target in (edges[edge] for edge in alignment.edges)
            ]
        items.append(item)
    return items


class JsonAlignments:
    """The files of a prefix. Only that of the subgraphs must be there."""

    def __init__(self, prefix: Path) -> None:
        self._paths = existing_paths(prefix)
        self._layers = {name: _load(path) for name, path in self._paths.items()}

    def get(self, key: str, written: Written) -> Layers | None:
        if key not in self._layers[NAMES[0]]:
            return None
        return Layers(*(self._layer(name, key, written) for name in NAMES))

    def _layer(self, name: str, key: str, written: Written) -> list[Alignment]:
        try:
            return list(_from_json(written, name, self._layers.get(name, {}).get(key, [])))
        except KeyError as error:
            problem = f"found no {error.args[0]}; were these made for another release of the graph?"
        except _BadValueError as error:
            problem = str(error)
        except (TypeError, ValueError, AttributeError):
            problem = "expected a list of objects, each with a type, tokens, and nodes or edges"
        raise InputError(f"the alignments of graph {key}: {problem}", self._paths[name])


def _load(path: Path) -> dict[str, Any]:
    try:
        content = json.loads("\n".join(read_lines(path)))
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", path, error.lineno) from None
    except (RecursionError, ValueError):
        content = None
    if not isinstance(content, dict):
        raise InputError("expected a JSON object that maps the ids of graphs to their alignments", path)
    return {composed(key): items for key, items in content.items()}  # escapes hide accents from `read_lines`


def _kind(layer: str, value: object) -> str:
    """An unknown type would drop out of the scores unseen. Any type of reentrancy may be named."""
    kind = unicodedata.normalize("NFKC", value).strip().lower() if isinstance(value, str) else ""
    if "".join(kind.partition(":")[:2]) not in _TYPES[layer]:
        known = " or ".join(_TYPES[layer]).replace(REENTRANCY, f"{REENTRANCY} and a name, such as coref")
        raise _BadValueError(f'"type" is {json.dumps(value)[:40]}; in this file, write {known}')
    return kind


def _tokens(values: object) -> tuple[int, ...]:
    """Table tools write 3 as 3.0 or "3"."""
    listed = values if isinstance(values, list) else [None]
    numbers = [int(match[1]) for value in listed if (match := _WHOLE_NUMBER.fullmatch(str(value)))]
    if len(numbers) < len(listed):
        raise _BadValueError(f'"tokens" is {json.dumps(values)[:40]}; write a list of whole numbers, from 0')
    return tuple(sorted(numbers))


def _from_json(written: Written, layer: str, items: Any) -> Iterator[Alignment]:
    node_of = {place.isi: place.node for place in written.places}
    used: set[int] = set()

    def edge_of(source: str, role: str | None, target: str) -> int:
        ends = node_of[source], node_of[target]
        found = [
            index
            for index, edge in enumerate(written.graph.edges)
            if (edge.source, edge.target) == ends and role in (None, f":{edge.role}")
        ]
        if not found:
            raise KeyError(f"edge from {source} to {target}")
        edge = min(found, key=used.__contains__)
        used.add(edge)
        return edge

    for item in items:
        kind, tokens = _kind(layer, item.get("type")), _tokens(item.get("tokens"))
        nodes = sorted(node for name in item.get("nodes", ()) if (node := node_of[name]) is not None)
        edges = sorted(
            edge_of(source, role, target)
            for source, role, target in item.get("edges", ())
            if node_of[target] is not None
        )
        if tokens and (nodes if layer == NAMES[0] else edges):
            yield Alignment(kind, tokens, tuple(nodes), tuple(edges))
