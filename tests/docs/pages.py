"""The manual as data: its pages, and their code, tables, links and headings."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]


class Block(NamedTuple):
    language: str
    text: str
    line: int


class Page:
    def __init__(self, path):
        self.path = path
        self.name = str(path.relative_to(ROOT))
        self.text = path.read_text(encoding="utf-8")
        self._tokens = MarkdownIt("commonmark").enable("table").parse(self.text)

    def blocks(self):
        fences = [token for token in self._tokens if token.type in ("fence", "code_block")]
        return [Block(_language(fence), fence.content, fence.map[0] + 1) for fence in fences]

    def spans(self, but_under=()):
        """The code in running text and in tables, except under those headings."""
        found, heading = [], None
        for before, token in pairwise(self._tokens):
            if before.type == "heading_open":
                heading = token.content
            if heading not in but_under:
                found += [part.content for part in token.children or () if part.type == "code_inline"]
        return found

    def links(self):
        """The targets of links and images."""
        parts = [part for token in self._tokens for part in token.children or ()]
        return [target for part in parts if (target := part.attrGet("href") or part.attrGet("src"))]

    def anchors(self):
        """As GitHub makes them from the headings."""
        headings = [
            token.content for before, token in pairwise(self._tokens) if before.type == "heading_open"
        ]
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    def rows(self, column):
        """Of the tables that have a column of that title. A row maps each title to its cell's Markdown."""
        rows, titles, cells = [], [], []
        for before, token in pairwise(self._tokens):
            if before.type in ("th_open", "td_open"):
                cells.append(token.content)
            elif token.type == "tr_close":
                if before.type == "th_close":
                    titles = cells
                elif column in titles:
                    rows.append(dict(zip(titles, cells, strict=True)))
                cells = []
        return rows

    def names(self, column):
        """The code in that column."""
        return {name for row in self.rows(column) for name in code_in(row[column])}


def _language(fence):
    """A block that names none is taken for commands, so that it cannot go unchecked."""
    return fence.info or ("console" if fence.content.startswith("$ ") else "sh")


def code_in(markdown):
    return re.findall(r"`([^`]+)`", markdown)


@cache
def page(name):
    return Page(ROOT / name)


MANUAL = [page(f"docs/{path.name}") for path in sorted(ROOT.glob("docs/*.md"))]
MODEL_CARDS = [page(f"amrbatch/data/{path.name}") for path in sorted(ROOT.glob("amrbatch/data/*.md"))]
PAGES = [page("README.md"), *MANUAL, *MODEL_CARDS]
