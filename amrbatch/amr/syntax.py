"""Strict PENMAN syntax: the text of one graph becomes a `penman` tree, or an error that names its line.

On its own, `penman` accepts a node with no concept, a role with no value and a variable defined twice, and
ignores whatever follows the closing bracket. These checks refuse them all. They look at the text's skeleton,
in which strings are emptied and comments removed but lines are kept, so that a match knows its line.
"""

import re
from collections.abc import Sequence

import penman  # type: ignore[import-untyped, unused-ignore]
from penman.types import Node as Subtree  # type: ignore[import-untyped, unused-ignore]

from amrbatch.errors import InputError

MAX_DEPTH = 400  # penman recurses twice a level, and Python allows 1,000 calls
_QUOTED = 30  # characters of the text in an error message

# An unclosed string takes the rest of its line, or a line of many quotes would be scanned once for each.
_STRING = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+(?P<closed>")?'
_EMPTIED = " ''"
_UNUSUAL = re.compile(r"[^\t\n -~]")
_STRING_OR_COMMENT = re.compile(rf'(?P<string>{_STRING})|(?<![^\s()/"])#.*')
_STRING_OR_TYPOGRAPHY = re.compile(
    rf'(?P<string>{_STRING})|(?<=\s)“(?P<curly>[^"“”\n]*+)”|[^\S\n]|[\u200b\ufeff]'
)
_BRACKET = re.compile(r"[()]")
_DEFINITION = re.compile(r"\(\s*+([^\s()/:]++)")

_FLAWS = (
    (re.compile('"'), 'a quote is never closed; close it, or write a quote inside a string as \\"'),
    (
        re.compile(r"\((?!\s*+[^\s()/:]++\s*+/\s*+[^\s()/:])"),
        "a node is incomplete; write (variable / concept)",
    ),
    (
        re.compile(r"~(?<=[\s/]~)"),
        "a tilde stands alone; write an alignment straight after its word, as cat~e.1",
    ),
    (re.compile(r":(?![^\s()/:~])"), "a colon has no role after it; write a role such as :ARG0"),
    (
        re.compile(r":[^\s():]++\s*+[:)]"),
        "a role has no value; give it one, and put quotes round a value that holds a colon",
    ),
)


def parse_tree(lines: Sequence[str]) -> Subtree:
    """Parse the lines of one graph. An `InputError` counts them from 1 and names no file.

    >>> parse_tree(["(c / cat", "    :quant 2)"])
    ('c', [('/', 'cat'), (':quant', '2')])
    """
    text = "\n".join(lines)
    if "#" in text:  # penman allows a comment only before the graph
        text = _STRING_OR_COMMENT.sub(lambda match: match["string"] or "", text)
    if _UNUSUAL.search(text):
        text = _STRING_OR_TYPOGRAPHY.sub(_as_typed, text)
    skeleton = _skeleton(text)
    _check_start(skeleton)
    for pattern, problem in _FLAWS:
        if flaw := pattern.search(skeleton):
            raise _error(problem, skeleton, flaw.start())
    _check_brackets(skeleton)
    _check_variables(skeleton)
    try:
        # Given one string, penman would also split it at U+0085 and U+2028.
        return next(penman.iterparse(text.split("\n"))).node
    except penman.DecodeError as error:
        found = (error.text or "")[error.offset :].strip()[:_QUOTED]
        problem = (
            f"unexpected {found!r}; write each value after a role, in quotes if it holds a space, / or ~"
        )
        raise InputError(problem, line=error.lineno) from None
    except RecursionError:
        raise InputError("the graph is nested too deeply; split it into smaller graphs", line=1) from None


def open_brackets(text: str) -> int:
    """How many more brackets are opened than closed, outside strings and comments."""
    skeleton = _skeleton(text)
    return skeleton.count("(") - skeleton.count(")")


def _as_typed(match: re.Match[str]) -> str:
    """Undo what word processors and web pages do to the quotes and spaces outside strings."""
    return match["string"] or (" " if match["curly"] is None else f'"{match["curly"]}"')


def _skeleton(text: str) -> str:
    if '"' not in text and "#" not in text:
        return text
    return _STRING_OR_COMMENT.sub(_emptied, text)


def _emptied(match: re.Match[str]) -> str:
    return _EMPTIED if match["closed"] else '"' if match["string"] else ""


def _check_start(skeleton: str) -> None:
    start = len(skeleton) - len(skeleton.lstrip())
    if not skeleton.startswith("(", start):
        found = skeleton[start : start + _QUOTED].partition("\n")[0]
        problem = f"expected a graph, not {found!r}; begin a graph with a bracket, and a comment with #"
        raise _error(problem, skeleton, start)


def _check_brackets(skeleton: str) -> None:
    depth = 0
    for bracket in _BRACKET.finditer(skeleton):
        depth += 1 if bracket[0] == "(" else -1
        if depth > MAX_DEPTH:
            problem = f"the graph is nested more than {MAX_DEPTH} deep; split it into smaller graphs"
            raise _error(problem, skeleton, bracket.start())
        if depth == 0:
            if skeleton[bracket.end() :].strip():
                problem = "text follows the bracket that closes the graph; remove it, or a bracket too many"
                raise _error(problem, skeleton, bracket.start())
            return
    problem = "a closing bracket is missing; add it"
    if depth > 1:
        problem = f"{depth} closing brackets are missing; add them"
    raise _error(problem, skeleton, len(skeleton.rstrip()))


def _check_variables(skeleton: str) -> None:
    defined = set()
    for definition in _DEFINITION.finditer(skeleton):
        variable = definition[1]
        if variable in defined:
            problem = f"variable {variable} is defined twice; rename one, or refer to it without brackets"
            raise _error(problem, skeleton, definition.start())
        defined.add(variable)


def _error(problem: str, skeleton: str, offset: int) -> InputError:
    return InputError(problem, line=skeleton.count("\n", 0, offset) + 1)
