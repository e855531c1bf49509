"""The JSON that goes in and out. The classes of answers only describe them, for OpenAPI."""

import codecs

from fastapi import HTTPException
from pydantic import BaseModel, ConfigDict, Field, ValidationError

_EXAMPLE = '{"sentences": ["The boy wants to go."]}'


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class ParseRequest(_Closed):
    sentences: list[str] = Field(fail_fast=True, examples=[["The boy wants to go."]])
    svg: bool = Field(default=False, description="Add a drawing of each graph.")


class Token(_Closed):
    text: str
    start: int
    end: int


class Node(_Closed):
    variable: str | None = Field(description="Null for a constant.")
    label: str
    token: int | None = Field(description="The index of the first token of its word.")
    start: int | None = Field(description="Where its word starts in the sentence.")
    end: int | None


class Edge(_Closed):
    source: int = Field(description="The index of a node.")
    role: str
    target: int


class Graph(_Closed):
    """A line of `amrbatch parse --to jsonl`. Offsets count the code points of `sentence`."""

    id: str = Field(description="The place of the sentence in the request, from 1.")
    sentence: str = Field(description="As it was parsed, with accents composed (NFC).")
    penman: str
    tokens: list[Token]
    nodes: list[Node]
    edges: list[Edge]
    fallback: str | None = Field(description="Why the graph is only a fallback, or null.")
    svg: str | None = Field(default=None, description="On request. `data-node` holds the index of a node.")


class ParseResponse(BaseModel):
    graphs: list[Graph] = Field(description="One for each sentence, in order.")


class Health(BaseModel):
    status: str = Field(examples=["ok"])
    version: str


class Refusal(BaseModel):
    detail: str = Field(description="What was wrong, and the cure.")


def read_request(body: bytes) -> ParseRequest:
    """Whatever its content type says, since `curl -d` calls everything a form."""
    try:
        return ParseRequest.model_validate_json(body.removeprefix(codecs.BOM_UTF8))
    except ValidationError as invalid:
        error = invalid.errors(include_input=False, include_url=False)[0]
        if error["type"] == "json_invalid":
            problem = f"the body is not JSON of whole characters in UTF-8 ({error['ctx']['error']})"
            raise HTTPException(400, f"{problem}; send, for example, {_EXAMPLE}") from None
        place = ".".join(map(str, error["loc"])) or "the body"
        raise HTTPException(422, f"{place:.80}: {error['msg']}; send, for example, {_EXAMPLE}") from None
