"""A parse as plain data, for JSON."""

from typing import Any

from amrbatch.amr.parser import Parse


def parse_as_json(parse: Parse, sentence_id: str, sentence: str) -> dict[str, Any]:
    """`sentence` is the very text that was parsed. Offsets count its code points.

    A node's `start` and `end` are those of its word. That may be a part of a token, or several tokens, of
    which `token` is then the first.

    >>> record = parse_as_json(Parse(failure="too long"), "7", "Hello")
    >>> record["nodes"], record["fallback"]
    ([{'variable': 'a', 'label': 'amr-empty', 'token': None, 'start': None, 'end': None}], 'too long')
    """
    nodes: list[dict[str, Any]] = [
        {"variable": variable, "label": label, "token": None, "start": None, "end": None}
        for label, variable in parse.graph.nodes
    ]
    for node, word, tokens in zip(nodes, parse.word_of, parse.tokens_of_nodes(), strict=False):
        node.update(token=tokens[0], start=parse.words[word].start, end=parse.words[word].end)
    return {
        "id": sentence_id,
        "sentence": sentence,
        "penman": parse.penman(sentence_id, sentence),
        "tokens": [
            {"text": token.text, "start": token.start, "end": token.end}
            for token in parse.tokens or parse.words
        ],
        "nodes": nodes,
        "edges": [edge._asdict() for edge in parse.graph.edges],
        "fallback": parse.failure,
    }
