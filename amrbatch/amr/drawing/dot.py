"""Graphs in Graphviz's DOT language.

>>> from amrbatch.amr.notation import from_penman
>>> print(to_dot(from_penman("(g / go-02 :polarity -)"), ["Do not go."]))
digraph {
    label="Do not go."; labelloc=t;
    n0 [label="g / go-02"];
    n1 [label="-", shape=box];
    n0 -> n1 [label=":polarity"];
}
"""

from collections.abc import Sequence

from amrbatch.amr.drawing.captions import showable
from amrbatch.amr.graph import Graph

_LONGEST_LABEL = 1000  # Graphviz refuses a string of more than 16,384 bytes
# In a label, Graphviz gives a meaning to backslashes and to HTML entities.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def to_dot(graph: Graph, caption: Sequence[str] = ()) -> str:
    lines = [f"label={_string(*caption)}; labelloc=t;"] if caption else []
    for index, (label, variable) in enumerate(graph.nodes):
        look = f"{_string(label)}, shape=box" if variable is None else _string(f"{variable} / {label}")
        lines.append(f"n{index} [label={look}];")
    lines += [
        f"n{source} -> n{target} [label={_string(f':{role}')}];" for source, role, target in graph.edges
    ]
    return "\n    ".join(["digraph {", *lines]) + "\n}"


def _string(*lines: str) -> str:
    shortened = (line if len(line) <= _LONGEST_LABEL else f"{line[:_LONGEST_LABEL]}…" for line in lines)
    return '"' + "\\n".join(showable(line).translate(_ESCAPES) for line in shortened) + '"'
