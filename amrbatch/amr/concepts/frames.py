"""What ISI's word lists and PropBank's frame files say of words that training may never show."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from amrbatch.amr.concepts.pieces import CONSTANT
from amrbatch.amr.labels import SIGNS, without_sense
from amrbatch.text.bundles import read_members
from amrbatch.text.decoding import read_lines

logger = logging.getLogger(__name__)

_FRAME = re.compile(r"\S+-\d\d")
_ARG = re.compile(r"ARG(\d):")
_QUOTED = re.compile(r'"([^"]+)"')
_MALFORMED_AS_RELEASED = ("AMR-UMR-91-rolesets.xml", "check.xml", "rend.xml")  # no fault of the user's


def read_frames(word_lists: Iterable[Path], frame_files: Iterable[Path]) -> dict[str, Any]:
    """The plain data of a model:

    roles     for each frame, the digits of its core roles
    stems     for a noun, the verbs that it comes from
    aliases   for a word of any class, the frames that it may stand for
    phrases   for a word, whole fragments: a core and the text of a shape
    """
    found: dict[str, Any] = {"roles": {}, "stems": {}, "aliases": {}, "phrases": {}}
    for path in word_lists:
        for line in read_lines(path):
            _read_line(line, found)
    for path in frame_files:
        for frame, roles, aliases in _rolesets(path):
            found["roles"].setdefault(frame, roles)
            for alias in aliases - {without_sense(frame)}:
                found["aliases"].setdefault(alias, []).append(frame)
    found["aliases"] = {alias: sorted(set(frames)) for alias, frames in sorted(found["aliases"].items())}
    return found


def _read_line(line: str, found: dict[str, Any]) -> None:
    first, *fields = line.split() or [""]
    if _FRAME.fullmatch(first):
        found["roles"][first] = "".join(sorted(set(_ARG.findall(line))))
    elif first == "::DERIV-VERB":
        verb, *nouns = _QUOTED.findall(line.lower()) or [""]
        for noun in nouns:
            found["stems"].setdefault(noun, []).append(verb)
    elif first in ("VERBALIZE", "MAYBE-VERBALIZE") and len(fields) > 2 and len(fields) % 2:
        found["phrases"].setdefault(fields[0].lower(), []).append(_verbalised(fields[2:]))
    elif first.startswith("USE-HAVE-REL-ROLE-91-ARG2") and len(fields) == 1:
        found["phrases"].setdefault(fields[0], []).append(
            [fields[0], "0 ARG2-of have-rel-role-91 1 ARG0 person"]
        )


def _verbalised(fields: list[str]) -> list[str]:
    """
    >>> _verbalised("person :ARG0-of keep-01 :ARG1 bee".split())
    ['keep-01', '0 ARG0 person 0 ARG1 bee']
    """
    core, *rest = (field.lstrip(":") for field in fields)
    others: list[str] = []
    for role, label in zip(rest[::2], rest[1::2], strict=True):
        if role.endswith("-of") and not others:  # seen from the frame, the role runs forwards
            core, role, label = label, role.removesuffix("-of"), core
        others.append(f"0 {role} {CONSTANT * (label in SIGNS)}{label}")
    return [core, " ".join(sorted(others))]


def _rolesets(path: Path) -> Iterator[tuple[str, str, set[str]]]:
    for name, content in read_members(path, ".xml"):
        try:
            rolesets = ElementTree.fromstring(content).iter("roleset")
        except ElementTree.ParseError as error:
            if Path(name).name not in _MALFORMED_AS_RELEASED:
                logger.warning("%s: %s is not well-formed XML (%s); it is left out", path, name, error)
            continue
        for roleset in rolesets:
            frame = re.sub("[._]", "-", roleset.get("id", ""))
            numbers = {role.get("n", "") for role in roleset.iter("role")} & set("0123456789")
            aliases = {(alias.text or "").lower().replace("_", "-") for alias in roleset.iter("alias")}
            if _FRAME.fullmatch(frame):
                yield frame, "".join(sorted(numbers)), aliases
