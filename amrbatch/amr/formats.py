"""The formats in which a batch of parses is written."""

import json
import re
from typing import NamedTuple

from amrbatch.amr.drawing.captions import caption
from amrbatch.amr.drawing.dot import to_dot
from amrbatch.amr.drawing.sheet import panel
from amrbatch.amr.parser import Parse
from amrbatch.amr.records import parse_as_json

AMR_FORMATS = ("penman", "jsonl", "dot", "svg")

_UNICODE_BREAK = re.compile("[\x85\u2028\u2029]")  # JSON allows them, but some readers end a line there


class Format(NamedTuple):
    name: str | None = "penman"  # of AMR or of semantic dependencies; None leaves it to the model
    alignments: bool = False
    suggested: str | None = None  # for semantic dependencies, by the suffix of the output file

    @property
    def is_sheet(self) -> bool:
        """Whether its pieces are panels, which make a file only through `sheet.sheet`."""
        return self.name == "svg"

    def piece(self, parse: Parse, sentence_id: str, sentence: str) -> str:
        """One sentence's part of the output, with the line ends that follow it."""
        if self.name in ("penman", None):
            return parse.penman(sentence_id, sentence, alignments=self.alignments) + "\n\n"
        if self.name == "jsonl":
            record = parse_as_json(parse, sentence_id, sentence)
            if self.alignments:
                record["penman"] = parse.penman(sentence_id, sentence, alignments=True)
            line = json.dumps(record, ensure_ascii=False)
            return _UNICODE_BREAK.sub(lambda found: f"\\u{ord(found[0]):04x}", line) + "\n"
        lines = caption(sentence_id, sentence, parse.failure)
        return panel(parse.graph, lines) if self.is_sheet else to_dot(parse.graph, lines) + "\n\n"
