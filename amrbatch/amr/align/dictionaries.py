"""ISI's word lists for AMR, as extra knowledge for the rule aligner."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from amrbatch.amr.labels import without_sense
from amrbatch.errors import InputError
from amrbatch.text.decoding import read_lines

logger = logging.getLogger(__name__)

Related = dict[str, list[str]]
"""For a word, the concepts (without senses) that it can evoke."""

_QUOTED = re.compile(r'"([^"]+)"')
_ROLE_LINE = re.compile(r"(MAYBE-)?USE-HAVE-(ORG|REL)-ROLE-91")
_FRAME_LINE = re.compile(r"\S+-\d+\s+ARG")


def read_dictionaries(files: Iterable[Path]) -> Related:
    """Read the verbalisation and morphology lists. The role and frame lists add nothing, but do no harm."""
    related: Related = {}
    for path in files:
        lines = [line for line in read_lines(path) if line.strip() and not line.startswith("#")]
        pairs = [pair for line in lines for pair in _pairs(line)]
        if not pairs and not any(_ROLE_LINE.match(line) or _FRAME_LINE.match(line) for line in lines):
            if not lines or not lines[0].lstrip().startswith("<"):
                raise InputError(
                    "this is not one of ISI's AMR word lists; take it out of 'dictionaries'", path
                )
            logger.warning("%s is a web page and not a word list; it is left out", path)
        for word, concept in pairs:
            if concept not in related.setdefault(word, []):
                related[word].append(concept)
    return related


def _pairs(line: str) -> Iterator[tuple[str, str]]:
    fields = line.split()
    if fields[0] == "::DERIV-VERB":
        forms = _QUOTED.findall(line)
        yield from ((noun.lower(), forms[0].lower()) for noun in forms[1:])
    elif fields[0] in ("VERBALIZE", "MAYBE-VERBALIZE") and len(fields) > 3:
        concepts = [without_sense(field) for field in fields[3:] if field != without_sense(field)]
        yield from ((fields[1].lower(), concept) for concept in concepts or fields[3:4])
